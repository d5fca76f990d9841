import type { Session } from "../../loop/session.ts";
import { Filtered } from "./filtered.ts";
import type { Lists } from "./lists.ts";
import type { Menu } from "./menu.ts";

export async function listsOf(session: Session, menu: Menu): Promise<Lists> {
  if (menu.source) {
    return new (await import("./searched.ts")).Searched(session, menu);
  }
  if (!menu.iterable) return new Filtered(menu);
  const { Growing } = await import("./growing.ts");
  return new Growing(session, menu);
}
