import type { Draft } from "../../loop/step.ts";
import type { Validate } from "../../loop/validate.ts";
import type { Choices, Item } from "./choices.ts";
import type { Filter } from "./filter/matcher.ts";
import type { Source } from "./source/source.ts";

const SHORTEST_PAGE = 10;

/** What stays the same while a menu is asked, in either view. */
export interface Menu {
  readonly message: string;
  readonly source: Source;
  readonly filter: Filter;
  /** What stands in the query at first. */
  readonly query: string;
  /** The `pageSize` option, if the program gave it. */
  readonly pageSize?: number;
  /** Whether a move past one end goes on at the other. */
  readonly wraps: boolean;
  /** The values that are current or selected at first. */
  readonly initial: readonly unknown[];
  /** How many may be selected, if this is a multiSelect. */
  readonly limits?: { readonly min: number; readonly max: number };
  /** Checks what the call would resolve to. */
  readonly validate?: Validate<unknown>;
}

/**
 * What the person ticked and unticked in a multiSelect. The current choices may
 * lack some of it.
 */
export interface Ticks {
  readonly changes: ReadonlyMap<Item, boolean>;
  /** The queries with which a search found those items. */
  readonly queries: ReadonlySet<string>;
}

/**
 * What the person did at a menu. It may not fit the choices when the menu is
 * asked again.
 */
export interface MenuDraft {
  readonly query?: string;
  /** The query has been used, so the next text starts a new query. */
  readonly isQueryDone?: boolean;
  /** The choice that they went to. */
  readonly pick?: Item;
  /** The choices that they ticked or unticked. */
  readonly ticks?: Ticks;
  /** The line that they were typing under a numbered list. */
  readonly line?: Draft<string>;
}

/** What the call resolves to. */
export function valueOf({ limits }: Menu, items: readonly Item[]): unknown {
  return limits ? items.map(({ value }) => value) : items[0].value;
}

/** How many choices a page has, if there is room. A plain menu gives no `windowRows`. */
export function pageSizeOf({ pageSize }: Menu, windowRows = 0): number {
  return pageSize ?? Math.max(Math.floor(windowRows / 2), SHORTEST_PAGE);
}

export function takesText({ filter, source }: Menu): boolean {
  return Boolean(filter) || !source.hasOneList;
}

/** The index of the choice to start on: the person's own, or else `initial`. */
export function startIn(
  { initial, limits, source }: Menu,
  choices: Choices,
  pick?: Item,
): number | undefined {
  const index = pick ? choices.locate(pick, source.hasOneList) : -1;
  if (index >= 0 && !choices.all[index].disabled) return index;
  return limits ? undefined : choices.find(initial).indexes[0];
}
