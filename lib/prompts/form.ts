import { invalid } from "../check.ts";
import { watchConsole } from "../loop/console.ts";
import type { PromptOptions, ThemedOptions } from "../loop/options.ts";
import {
  disturbTrails,
  type Mark,
  STEP,
  type Step,
  Trail,
} from "../loop/step.ts";

/** What a form hands to a step. Pass it, or spread it, into a prompt's options. */
export interface Ask extends ThemedOptions {
  /** The earlier answer, after going back. Typed so that it fits any prompt. */
  initial?: never;
}

/** Options for {@linkcode Form.run}. All but `answers` go to every step. */
export interface FormOptions<Answers = Record<string, unknown>>
  extends PromptOptions {
  /** Answers that are already known, as from flags. `undefined` is asked for. */
  answers?: { readonly [Name in keyof Answers]?: unknown };
  /** If stdin is a pipe or file, its lines answer the steps in order. */
  piped?: boolean;
}

/** Steps that are asked in order. Make one with {@linkcode form}. */
export interface Form<Answers> {
  /**
   * A form with one more step. `run` gets the answers so far, and gives its own,
   * or `undefined` to skip the step. It runs again after going back.
   */
  step<const Name extends string, Value>(
    name: Name,
    run: (ask: Ask, answers: Answers) => Value,
  ): Form<
    {
      [Key in keyof Answers | Name]: Key extends Name
        ? Exclude<Awaited<Value>, null>
        : Answers[Key & keyof Answers];
    }
  >;
  /**
   * Asks every step. Esc goes back one; on the first it gives `null`, as does
   * the end of input on any.
   */
  run(options?: FormOptions<Answers>): Promise<Answers | null>;
}

type Values = Record<string, unknown>;
type Entry = readonly [
  name: string,
  run: (ask: Ask, answers: Values) => unknown,
];

/** A step that has run, on the way to the current one. */
interface Passed {
  readonly value: unknown;
  /** Where its rows begin, if a person answered it. */
  readonly start?: Mark;
}

async function runSteps(
  entries: readonly Entry[],
  { answers: known = {}, ...shared }: FormOptions,
): Promise<Values | null> {
  const trail = new Trail();
  const passed: Passed[] = [];
  const earlier: (readonly unknown[])[] = [];
  const values = (): Values =>
    Object.fromEntries(
      passed.map(({ value }, index) => [entries[index][0], value])
        .filter(([, value]) => value !== undefined),
    );
  // Going back must not erase what the program prints between the steps.
  const isWatched = shared.captureConsole !== false;
  using _ = isWatched ? watchConsole(disturbTrails) : undefined;

  while (passed.length < entries.length) {
    const index = passed.length;
    const [name, run] = entries[index];
    const back = passed.findLastIndex(({ start }) => start);
    if (!isWatched) disturbTrails();
    const step: Step = {
      trail,
      start: trail.mark(),
      previous: passed[back]?.start,
      earlier: earlier[index] ?? [],
      given: [],
    };
    const answer = Object.hasOwn(known, name) ? known[name] : undefined;
    const [initial] = step.earlier;
    const value = await run({
      ...shared,
      ...answer !== undefined && { answer },
      ...initial !== undefined && { initial: initial as never },
      [STEP]: step,
    } as Ask, values());

    if (step.given.length > 0) earlier[index] = step.given;
    if (step.hasEscaped && back >= 0) passed.length = back;
    else if (value === null || step.hasEnded) return null;
    else passed.push({ value, start: step.wasAsked ? step.start : undefined });
  }
  return values();
}

function formOf<Answers>(entries: readonly Entry[]): Form<Answers> {
  return {
    step(name: string, run: unknown) {
      if (typeof run !== "function") {
        throw invalid(`the step ${Deno.inspect(name)}`, run, "a function");
      }
      if (entries.some(([other]) => other === name)) {
        throw invalid("the name of a step", name, "one that no other has");
      }
      return formOf([...entries, [name, run as Entry[1]]]);
    },
    run: (options = {}) =>
      runSteps(entries, options as FormOptions) as Promise<Answers | null>,
  };
}

/**
 * Starts a form: prompts in a row, with typed answers, that Esc goes back
 * through and that flags can answer.
 *
 * @example
 * ```ts
 * import { form, number, text } from "@ttykit/ttykit";
 *
 * const settings = await form()
 *   .step("name", (ask) => text("Name", ask))
 *   .step("port", (ask, { name }) => number(`Port for ${name}`, ask))
 *   .run({ answers: { name: Deno.args[0] } });
 * ```
 */
export function form(): Form<Record<never, never>> {
  return formOf([]);
}
