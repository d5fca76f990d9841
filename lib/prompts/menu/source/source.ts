import type { Session } from "../../../loop/session.ts";
import { ArrayLists } from "./array_lists.ts";
import type { Lists } from "./lists.ts";
import type { Menu } from "../menu.ts";

export async function listsOf(session: Session, menu: Menu): Promise<Lists> {
  if (menu.source) {
    return new (await import("./search_lists.ts")).SearchLists(session, menu);
  }
  if (!menu.iterable) return new ArrayLists(menu);
  const { StreamLists } = await import("./stream_lists.ts");
  return new StreamLists(session, menu);
}
