import {
  checkInteger,
  checkMessage,
  checkMilliseconds,
  checkTypes,
  invalid,
} from "../../check.ts";
import type { SummaryOptions, ThemedOptions } from "../../loop/options.ts";
import { pose } from "../../loop/question.ts";
import { ownInitial, Step } from "../../loop/step.ts";
import type { Validate, ValidateOption } from "../../loop/validate.ts";
import { BRACKETED_PASTE, HIDDEN_CURSOR } from "../../terminal/modes.ts";
import {
  type Choice,
  type Choices,
  type ChoiceSource,
  type Heading,
  isFree,
  shownText,
  type ValueOf,
} from "./choices.ts";
import type { Filter } from "./filter/matcher.ts";
import { type Menu, type MenuDraft, takesText, valueOf } from "./menu.ts";
import type { Source } from "./source/source.ts";
import { sourceOf, type Supply } from "./source/sources.ts";

/** Options that both kinds of menu take. */
export interface MenuOptions<Value = unknown> extends ThemedOptions {
  /**
   * Narrows and ranks the list as the person types, ignoring case and accents.
   * With `true` each word typed must occur; with `"fuzzy"`, its letters in order.
   * A word that is only in a choice's `hint` matches too, and ranks last.
   */
  filter?: Filter<Value>;
  /** The query to start with, if there is a filter or a function for choices. */
  query?: string;
  /**
   * Milliseconds without a key before a function for choices is called again.
   *
   * @default {0}
   */
  debounce?: number;
  /**
   * How many choices to show at once, if the window has room. By default it is half
   * the window, and at least 10.
   */
  pageSize?: number;
  /**
   * Whether Up and Down go on from one end of the list to the other.
   *
   * @default {true}
   */
  wrap?: boolean;
}

/** Options for {@linkcode select}. */
export interface SelectOptions<Value = unknown>
  extends MenuOptions<Value>, SummaryOptions<Value> {
  /** The value of the choice to start on. */
  initial?: Value;
  /** Checks the choice. A message shows under the list, which stays. */
  validate?: ValidateOption<Value>;
}

/** Options for {@linkcode multiSelect}. */
export interface MultiSelectOptions<Value = unknown>
  extends MenuOptions<Value>, SummaryOptions<Value[]> {
  /** The values of the choices that start selected. */
  initial?: readonly Value[];
  /** The fewest that may be selected. */
  min?: number;
  /** The most that may be selected. */
  max?: number;
  /** Checks the selection. A message shows under the list, which stays. */
  validate?: ValidateOption<Value[]>;
}

/**
 * The type of an `initial` that was given as `Given`: a choice's value or, where
 * those are strings, also a plain `string`, which is checked when the call runs.
 */
export type Initial<Value, Given> =
  | Value
  | (string extends Given ? Value extends string ? string : never : never);

type Basics = Pick<Menu, "message" | "source" | "initial" | "limits">;

function open(
  supply: Supply,
  initial: readonly unknown[],
  hasGroups: boolean,
  options: MenuOptions<never>,
): Source {
  return sourceOf(supply, {
    initial,
    hasGroups,
    debounceMs: checkMilliseconds("debounce", options.debounce ?? 0),
    keep: () => Step.of(options)?.nextDraft(hasGroups ? "groups" : "choices"),
  });
}

/** The labels in brackets, if they are few enough to be a part of a question. */
function namesOf({ all }: Choices): string | undefined {
  const labels = all.filter(isFree).map(({ label }) => shownText(label));
  return labels.length > 0 && labels.length <= 12
    ? `(${labels.join(", ")})`
    : undefined;
}

async function choose(
  basics: Basics,
  options: MenuOptions<never> & { validate?: unknown },
): Promise<unknown> {
  const { message, source, limits } = basics;
  const filter = (options.filter ?? false) as Filter;
  if (typeof filter === "string" && filter !== "fuzzy") {
    throw invalid("filter", filter, 'true, "fuzzy" or a function');
  }
  const pageSize = options.pageSize ?? undefined;
  checkInteger("pageSize", pageSize ?? 1, 1);
  checkTypes(options, {
    validate: "function",
    wrap: "boolean",
    query: "string",
  });
  const { wrap: wraps = true, query = "" } = options;
  if (query && !filter && source.hasOneList) {
    throw invalid(
      "query",
      query,
      "a filter or a function for choices beside it",
    );
  }
  const validate = options.validate as Validate<unknown> | undefined;
  const menu = { ...basics, filter, query, pageSize, wraps, validate };
  return await pose<unknown, MenuDraft>({
    kind: limits ? "multiSelect" : "select",
    message,
    aside: () => namesOf(source.choices),
    modes: [BRACKETED_PASTE, ...takesText(menu) ? [] : [HIDDEN_CURSOR]],

    check: async (given, judging) =>
      await (await import("./unasked.ts")).checkGiven(menu, given, judging),

    defaultAnswer: async (judging) =>
      await (await import("./by_default.ts")).checkDefault(menu, judging),

    beforeAsking: () => source.beforeAsking?.(options.signal),

    async ask(session, draft) {
      const ask = session.isPlain
        ? (await import("./plain/plain.ts")).askPlainMenu
        : (await import("./live/live.ts")).askLiveMenu;
      const items = await ask(session, menu, draft);
      return items && { value: valueOf(menu, items) };
    },
  }, options);
}

/**
 * Shows a menu and resolves to the value of one choice, or to `null` on Esc.
 * `choices` may be a function, which is asked again as the person types, or an
 * async iterable, whose choices show as they come.
 *
 * @example
 * ```ts
 * import { select } from "@ttykit/ttykit";
 *
 * const port = await select("Protocol", [
 *   { label: "HTTP", value: 80, key: "h" },
 *   { label: "HTTPS", value: 443, key: "s", hint: "recommended" },
 * ]);
 * ```
 */
export async function select<const C extends Choice | Heading, const I = never>(
  message: string,
  choices: readonly C[] | ChoiceSource<C> | AsyncIterable<C>,
  options:
    & Omit<SelectOptions<NoInfer<ValueOf<C>>>, "initial">
    & { initial?: I | NoInfer<ValueOf<C>> }
    & { initial?: NoInfer<Initial<ValueOf<C>, I>> } = {},
): Promise<ValueOf<C> | null> {
  checkMessage("select", message, "choices, { … }");
  const own = ownInitial<unknown>(options);
  const initial = own === undefined ? [] : [own];
  using source = open(choices, initial, false, options);
  return await choose({ message, initial, source }, options) as
    | ValueOf<C>
    | null;
}

/**
 * Shows a menu in which Space toggles, and resolves to the selected values in
 * the order of the list, or to `null` on Esc.
 *
 * @example
 * ```ts
 * import { multiSelect } from "@ttykit/ttykit";
 *
 * const checks = await multiSelect("Run", ["fmt", "lint", "test"], {
 *   initial: ["test"],
 *   min: 1,
 * });
 * ```
 */
export async function multiSelect<
  const C extends Choice | Heading,
  const I = never,
>(
  message: string,
  choices: readonly C[] | ChoiceSource<C> | AsyncIterable<C>,
  options:
    & Omit<MultiSelectOptions<NoInfer<ValueOf<C>>>, "initial">
    & { initial?: readonly (I | NoInfer<ValueOf<C>>)[] }
    & { initial?: readonly NoInfer<Initial<ValueOf<C>, I>>[] } = {},
): Promise<ValueOf<C>[] | null> {
  checkMessage("multiSelect", message, "choices, { … }");
  const initial = ownInitial<unknown>(options) ?? [];
  if (!Array.isArray(initial)) {
    throw invalid("initial", initial, "an array of values");
  }
  using source = open(choices, initial, true, options);
  const { all } = source.choices;
  const locked = source.choices.find(initial).indexes
    .filter((index) => all[index].disabled).length;
  const most = Array.isArray(choices)
    ? all.filter(isFree).length + locked
    : Infinity;
  const min = checkInteger("min", options.min ?? 0, 0, most);
  const fewest = Math.max(min, locked, 1);
  const max = checkInteger("max", options.max ?? Infinity, fewest);
  const basics = { message, initial, source, limits: { min, max } };
  return await choose(basics, options) as ValueOf<C>[] | null;
}
