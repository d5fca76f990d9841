import { type Choices, isFree, type Row } from "./choices.ts";

/** What is selected in a multiSelect: `initial`, as the person has changed it. */
export class Selection {
  private constructor(
    readonly rows: ReadonlySet<Row>,
    /** The person's changes, with those that today's choices have no place for. */
    readonly ticks: ReadonlyMap<Row, boolean>,
  ) {}

  static of(
    choices: Choices,
    initial: readonly unknown[],
    earlier: ReadonlyMap<Row, boolean> = new Map(),
  ): Selection {
    const { all } = choices;
    const rows = new Set(choices.find(initial).indexes.map((at) => all[at]));
    const ticks = new Map<Row, boolean>();
    for (const [old, isTicked] of earlier) {
      const row = all[choices.locate(old, true)];
      if (row && !row.disabled) rows[isTicked ? "add" : "delete"](row);
      ticks.set(row ?? old, isTicked);
    }
    return new Selection(rows, ticks);
  }

  /** With these ticked or unticked, but for those that are disabled. */
  with(changed: Iterable<Row>, isTicked: boolean): Selection {
    const [rows, ticks] = [new Set(this.rows), new Map(this.ticks)];
    for (const row of changed) {
      if (!isFree(row)) continue;
      rows[isTicked ? "add" : "delete"](row);
      ticks.set(row, isTicked);
    }
    return new Selection(rows, ticks);
  }

  /** With only these, and those that cannot be unticked. */
  only(picks: Iterable<Row>): Selection {
    return this.with(this.rows, false).with(picks, true);
  }

  /** The selected choices, in the order of the list. */
  listedIn({ all }: Choices): Row[] {
    return all.filter((row) => this.rows.has(row));
  }
}
