import { type Next, Pending } from "../../loop/prompt.ts";
import { Choices, isFree, type Row } from "./choices.ts";
import type { List, Lists } from "./source/lists.ts";
import type { Menu, Ticks } from "./menu.ts";

/** Rows that stand for values of `initial` until a list has those values. */
const placeholders = new WeakSet<Row>();

function placeholderFor(value: unknown): Row {
  const isText = Object(value) !== value;
  const label = isText
    ? String(value)
    : Deno.inspect(value, { breakLength: Infinity });
  const row = { label, value };
  placeholders.add(row);
  return row;
}

/** What is selected in a multiSelect: `initial`, as the person has changed it. */
export class Selection {
  private constructor(
    readonly menu: Menu,
    readonly rows: ReadonlySet<Row>,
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
        ? [...earlier.changes].flatMap(([row, isTicked]) =>
          isTicked ? [] : [{ ...row, key: undefined }]
        )
        : [],
    );
    const rows = [
      ...indexes.map((at) => choices.all[at]),
      ...unticked.find(missing).missing.map(placeholderFor),
    ];
    return new Selection(menu, new Set(rows), earlier).meet(choices);
  }

  /** This selection, using the rows of `choices` wherever they match its own. */
  meet(choices: Choices, isWhole = false): Selection {
    // Two searches may each find their own John Smith.
    const trustsLabel = this.menu.source.hasOneList;
    const rows = new Set<Row>();
    for (const old of this.rows) {
      const isPlaceholder = placeholders.has(old);
      const row =
        choices.all[choices.locate(old, trustsLabel && !isPlaceholder)];
      if (row || !(isWhole && isPlaceholder)) rows.add(row ?? old);
    }
    const changes = new Map<Row, boolean>();
    for (const [old, isTicked] of this.ticks.changes) {
      const row = choices.all[choices.locate(old, trustsLabel)];
      if (row && isFree(row)) rows[isTicked ? "add" : "delete"](row);
      changes.set(row ?? old, isTicked);
    }
    return new Selection(this.menu, rows, { ...this.ticks, changes });
  }

  /** This selection, using a list's rows. An array's rows never change. */
  in({ choices, growingSince }: List): Selection {
    const { isWhole, hasOneList } = this.menu.source;
    if (isWhole) return this;
    return this.meet(choices, hasOneList && growingSince === undefined);
  }

  /** This selection with these rows ticked or unticked, unless they are disabled. */
  with(changed: Iterable<Row>, isTicked: boolean, query: string): Selection {
    const rows = new Set(this.rows);
    const changes = new Map(this.ticks.changes);
    for (const row of changed) {
      if (!isFree(row)) continue;
      rows[isTicked ? "add" : "delete"](row);
      changes.set(row, isTicked);
    }
    const queries = new Set(this.ticks.queries).add(query);
    return new Selection(this.menu, rows, { changes, queries });
  }

  /** A selection of only these rows, and of the disabled rows that are already ticked. */
  only(picks: Iterable<Row>, query: string): Selection {
    return this.with(this.rows, false, query).with(picks, true, query);
  }

  /** Whether a change from before a form went back has yet to find its choice. */
  get hasUnmet(): boolean {
    const unseen = new Choices(
      [...this.rows].filter((row) => placeholders.has(row)),
    );
    return [...this.ticks.changes].some(([row, isTicked]) =>
      isTicked
        ? isFree(row) && !this.rows.has(row)
        : unseen.find([row.value]).indexes.length > 0
    );
  }

  /**
   * The selected choices: in the list's order or, for a search, in the order of
   * ticking.
   */
  get answer(): Row[] {
    const { rows, menu: { source: { choices, hasOneList } } } = this;
    if (!hasOneList) return [...rows];
    const unseen = [...rows].filter((row) => placeholders.has(row));
    return [...choices.all.filter((row) => rows.has(row)), ...unseen];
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
