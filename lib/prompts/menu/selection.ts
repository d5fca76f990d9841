import { type Next, Pending } from "../../loop/prompt.ts";
import { Choices, isFree, type Item } from "./choices.ts";
import type { List, Lists } from "./source/lists.ts";
import type { Menu, Ticks } from "./menu.ts";

/** Items that stand for values of `initial` until a list has those values. */
const placeholders = new WeakSet<Item>();

function placeholderFor(value: unknown): Item {
  const isText = Object(value) !== value;
  const label = isText
    ? String(value)
    : Deno.inspect(value, { breakLength: Infinity });
  const item = { label, value };
  placeholders.add(item);
  return item;
}

/** What is selected in a multiSelect: `initial`, as the person has changed it. */
export class Selection {
  private constructor(
    readonly menu: Menu,
    readonly items: ReadonlySet<Item>,
    readonly ticks: Ticks,
  ) {}

  static of(
    menu: Menu,
    earlier: Ticks = { changes: new Map(), queries: new Set() },
  ): Selection {
    const { source: { choices, hasOneList }, limits, initial } = menu;
    const { indexes, missing } = choices.find(limits ? initial : []);
    // Drop values of `initial` that were unticked, since no search need list
    // them again.
    const unticked = new Choices(
      !hasOneList
        ? [...earlier.changes].flatMap(([item, isTicked]) =>
          isTicked ? [] : [{ ...item, key: undefined }]
        )
        : [],
    );
    const items = [
      ...indexes.map((at) => choices.all[at]),
      ...unticked.find(missing).missing.map(placeholderFor),
    ];
    return new Selection(menu, new Set(items), earlier).meet(choices);
  }

  /** This selection, using the items of `choices` wherever they match its own. */
  meet(choices: Choices, isWhole = false): Selection {
    // Two searches may each find their own John Smith.
    const trustsLabel = this.menu.source.hasOneList;
    const items = new Set<Item>();
    for (const old of this.items) {
      const isPlaceholder = placeholders.has(old);
      const item =
        choices.all[choices.locate(old, trustsLabel && !isPlaceholder)];
      if (item || !(isWhole && isPlaceholder)) items.add(item ?? old);
    }
    const changes = new Map<Item, boolean>();
    for (const [old, isTicked] of this.ticks.changes) {
      const item = choices.all[choices.locate(old, trustsLabel)];
      if (item && isFree(item)) items[isTicked ? "add" : "delete"](item);
      changes.set(item ?? old, isTicked);
    }
    return new Selection(this.menu, items, { ...this.ticks, changes });
  }

  /** This selection, using a list's items. An array's items never change. */
  in({ choices, growingSince }: List): Selection {
    const { isWhole, hasOneList } = this.menu.source;
    if (isWhole) return this;
    return this.meet(choices, hasOneList && growingSince === undefined);
  }

  /** This selection with these items ticked or unticked, unless they are disabled. */
  with(changed: Iterable<Item>, isTicked: boolean, query: string): Selection {
    const items = new Set(this.items);
    const changes = new Map(this.ticks.changes);
    for (const item of changed) {
      if (!isFree(item)) continue;
      items[isTicked ? "add" : "delete"](item);
      changes.set(item, isTicked);
    }
    const queries = new Set(this.ticks.queries).add(query);
    return new Selection(this.menu, items, { changes, queries });
  }

  /** A selection of only these items, and of the disabled items that are already ticked. */
  only(picks: Iterable<Item>, query: string): Selection {
    return this.with(this.items, false, query).with(picks, true, query);
  }

  /** Whether a change from before a form went back has yet to find its choice. */
  get hasUnmet(): boolean {
    const unseen = new Choices(
      [...this.items].filter((item) => placeholders.has(item)),
    );
    return [...this.ticks.changes].some(([item, isTicked]) =>
      isTicked
        ? isFree(item) && !this.items.has(item)
        : unseen.find([item.value]).indexes.length > 0
    );
  }

  /**
   * The selected choices: in the list's order or, for a search, in the order of
   * ticking.
   */
  get answer(): Item[] {
    const { items, menu: { source: { choices, hasOneList } } } = this;
    if (!hasOneList) return [...items];
    const unseen = [...items].filter((item) => placeholders.has(item));
    return [...choices.all.filter((item) => items.has(item)), ...unseen];
  }
}

/** Repeats the searches from before a form went back, so that their ticks count again. */
export function recall<State extends { readonly selection: Selection }>(
  lists: Lists,
  state: State,
): Next<State> {
  let { selection } = state;
  const { menu, ticks: { queries } } = selection;
  if (menu.source.hasOneList || queries.size === 0) return state;
  return new Pending("list", state, async (signal) => {
    for (const query of queries) {
      selection = selection.in(await lists.later(query, signal));
    }
    return { ...state, selection };
  });
}
