import { checkInteger, invalid } from "../../check.ts";
import { BRACKETED_PASTE, HIDDEN_CURSOR } from "../../terminal/modes.ts";
import { type Choice, Choices, fold, type ValueOf } from "./choices.ts";
import { initialState, type Menu, type MenuState, updateMenu } from "./menu.ts";
import { geometry, viewMenu } from "./view.ts";
import { askByNumber } from "./numbered.ts";
import { Session } from "../../loop/session.ts";
import { type ThemedOptions, themeOf } from "../../loop/theme.ts";

/** Options that both kinds of menu take. */
export interface MenuOptions extends ThemedOptions {
  /** Narrows the list as the person types, ignoring case and accents. */
  filter?: boolean;
  /**
   * How many choices to show at once, if the window has room.
   *
   * @default {10}
   */
  pageSize?: number;
}

/** Options for {@linkcode select}. */
export interface SelectOptions<Value = unknown> extends MenuOptions {
  /** The value of the choice to start on. */
  initial?: Value;
}

/** Options for {@linkcode multiSelect}. */
export interface MultiSelectOptions<Value = unknown> extends MenuOptions {
  /** The values of the choices that start selected. */
  initial?: readonly Value[];
  /** The fewest that may be selected. */
  min?: number;
  /** The most that may be selected. */
  max?: number;
}

function menuOf(
  message: string,
  list: readonly Choice[],
  initial: readonly unknown[],
  options: MenuOptions,
): Menu {
  const choices = new Choices(list);
  return {
    message,
    choices,
    initial: choices.indexesOf(initial),
    theme: themeOf(options),
    pageSize: checkInteger("pageSize", options.pageSize ?? 10, 1),
    // Done now, so that the first key is as quick as the rest.
    folded: options.filter
      ? choices.all.map(({ label }) => fold(label))
      : undefined,
  };
}

async function choose(
  menu: Menu,
  options: MenuOptions,
): Promise<unknown[] | null> {
  // Bracketed, so that a paste cannot press hot keys.
  const modes = menu.folded
    ? [BRACKETED_PASTE]
    : [BRACKETED_PASTE, HIDDEN_CURSOR];
  const indexes = await Session.hold(options, modes, (session) => {
    if (session.isDumb) return askByNumber(session, menu);
    const eof = session.attributes.char("EOF");
    return session.run<MenuState>({
      initial: initialState(menu),
      update: (state, token, size) =>
        updateMenu(menu, state, token, {
          page: geometry(menu, state, size).page,
          eof,
        }),
      view: (state, size, isLast) => viewMenu(menu, state, size, isLast),
    });
  });
  return indexes && indexes.map((index) => menu.choices.all[index].value);
}

/**
 * Shows a menu and resolves to the value of one choice, or to `null` on Esc.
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
export async function select<const C extends Choice>(
  message: string,
  choices: readonly C[],
  options: SelectOptions<NoInfer<ValueOf<C>>> = {},
): Promise<ValueOf<C> | null> {
  const initial = options.initial === undefined ? [] : [options.initial];
  const values = await choose(
    menuOf(message, choices, initial, options),
    options,
  );
  return values && values[0] as ValueOf<C>;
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
export async function multiSelect<const C extends Choice>(
  message: string,
  choices: readonly C[],
  options: MultiSelectOptions<NoInfer<ValueOf<C>>> = {},
): Promise<ValueOf<C>[] | null> {
  const { initial = [] } = options;
  if (!Array.isArray(initial)) {
    throw invalid("initial", initial, "an array of values");
  }
  const menu = menuOf(message, choices, initial, options);
  const { all } = menu.choices;
  const locked = menu.initial.filter((index) => all[index].disabled).length;
  const most = all.filter(({ disabled }) => !disabled).length + locked;
  const min = checkInteger("min", options.min ?? 0, 0, most);
  const max = checkInteger(
    "max",
    options.max ?? Infinity,
    Math.max(min, locked, 1),
  );
  const values = await choose({ ...menu, limits: { min, max } }, options);
  return values as ValueOf<C>[] | null;
}
