import { invalid } from "../check.ts";
import { watchOutput } from "../loop/output/watch.ts";
import type { PromptOptions, ThemedOptions } from "../loop/options.ts";
import {
  type Drafts,
  hasAsk,
  type Place,
  STEP,
  Step,
  StepLeft,
} from "../loop/step.ts";
import { type Bookmark, disturbTrails, Trail } from "../loop/trail.ts";

/** What a form hands to a step. Pass it, or spread it, into a prompt's options. */
export interface Ask extends ThemedOptions {
  /**
   * The earlier answer, after going back. It is not spread, and prompts do not
   * need it. Typed so that it fits any prompt.
   */
  initial?: never;
}

/** Options for {@linkcode Form.run}. All but `answers` go to every step. */
export interface FormOptions<Answers = Record<string, unknown>>
  extends PromptOptions {
  /** Answers that are already known, as from flags. `undefined` is asked for. */
  answers?: { readonly [Name in keyof Answers]?: unknown };
  /** If stdin is a pipe or file, its lines answer the steps in order. */
  piped?: boolean;
  /** Has the steps take their defaults: always, or if nobody is there to ask. */
  useDefaults?: ThemedOptions["useDefaults"];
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
  readonly name: string;
  readonly value: unknown;
  /** If a person answered the step: how far going back to it erases. */
  readonly reentry?: Bookmark;
  /** Whether going back leads to the last question of an inner form. */
  readonly hasForm?: boolean;
}

/** What is kept of a step for when it runs again. */
interface Kept {
  readonly drafts: Drafts;
  answer?: unknown;
}

/** What a form remembers. An inner form keeps this in its step's draft. */
interface FormMemory {
  readonly steps: Map<string, Kept>;
  /** The steps that ran, the last time that the form ended. */
  finished: readonly Passed[];
}

function valuesOf(passed: readonly Passed[]): Values {
  const given = passed.filter(({ value }) => value !== undefined);
  return Object.fromEntries(given.map(({ name, value }) => [name, value]));
}

function lastAsked(passed: readonly Passed[]): number {
  return passed.findLastIndex(({ reentry }) => reentry);
}

/** Drops the steps back to the last one that a person answered, if there is one. */
function goBack(passed: Passed[]): Place["returned"] {
  const [step] = passed.splice(Math.max(lastAsked(passed), 0));
  if (step?.reentry) return step.hasForm ? "into form" : "to start";
}

/** When Esc leads back into an inner form, that form starts at its last question. */
function wayBackInto(
  entries: readonly Entry[],
  { finished }: FormMemory,
  outer?: Step,
): readonly Passed[] {
  const isSameForm = finished.every(({ name }, at) =>
    entries[at]?.[0] === name
  );
  return outer?.isRepeating && isSameForm ? finished : [];
}

/** The known answers, which for a form within a step are that step's `answer`. */
function knownOf({ answers, answer }: FormOptions & Ask): Values {
  const known = answers ?? answer ?? {};
  if (typeof known === "object") return known as Values;
  throw invalid(
    "the answers of a form",
    known,
    "an object, by the steps' names",
  );
}

/** `ask.initial` is not enumerable, or a spread would replace the program's own. */
function showEarlier(ask: Ask, step: Step, value: unknown): void {
  Object.defineProperty(ask, "initial", {
    get() {
      step.hasReadEarlier = true;
      return value;
    },
    set: (own) =>
      Object.defineProperty(ask, "initial", {
        value: own,
        enumerable: true,
        writable: true,
      }),
    configurable: true,
  });
}

async function runSteps(
  entries: readonly Entry[],
  options: FormOptions,
): Promise<Values | null> {
  const known = knownOf(options);
  options.signal?.throwIfAborted();
  const { answers: _, answer: __, ...shared } = options as FormOptions & Ask;
  const outer = Step.of(options);
  const draft = outer?.nextDraft<FormMemory>("form") ?? {};
  draft.saved ??= { steps: new Map(), finished: [] };
  const memory: FormMemory = draft.saved;
  const { trail = new Trail(), secrets = [] } = outer?.place ?? {};
  const outside = outer?.canGoBack ? [...outer.place.backTo, outer.start] : [];
  const passed = [...wayBackInto(entries, memory, outer)];
  let returned = goBack(passed);
  // Going back must not erase what the program prints between the steps.
  const isWatched = shared.captureConsole !== false;
  using _watch = isWatched ? watchOutput(disturbTrails) : undefined;

  try {
    while (passed.length < entries.length) {
      const [name, run] = entries[passed.length];
      const back = lastAsked(passed);
      const backTo = back < 0 ? outside : [passed[back].reentry!];
      const kept: Kept = memory.steps.get(name) ?? { drafts: new Map() };
      memory.steps.set(name, kept);
      if (!isWatched) disturbTrails();
      const step = new Step({
        trail,
        secrets,
        backTo,
        returned,
        drafts: kept.drafts,
      });
      const answer = Object.hasOwn(known, name) ? known[name] : undefined;
      const ask = {
        ...shared,
        ...answer !== undefined && { answer },
        [STEP]: step,
      };
      if (kept.answer !== undefined) showEarlier(ask, step, kept.answer);

      const value = await step.run(() => run(ask, valuesOf(passed))).catch(
        (error) => {
          if (!(error instanceof StepLeft)) throw error;
        },
      );
      // A step that asks nothing has not checked the signal.
      options.signal?.throwIfAborted();
      kept.answer = step.firstAnswer ?? kept.answer;
      const { outcome, reentry, start } = step;
      returned = undefined;
      if (outcome === "left" && back >= 0) returned = goBack(passed);
      else if (!outcome && value !== null) {
        passed.push({ name, value, reentry, hasForm: reentry !== start });
      } else {
        if (outer && (outcome === "left" || hasAsk(options))) {
          outer.outcome = outcome ?? "cancelled";
        }
        return null;
      }
    }
  } finally {
    if (!outer) secrets.forEach((secret) => secret.fill(0));
    trail.isOver ||= !outer;
  }
  memory.finished = passed;
  if (outer) outer.reentry ??= passed[lastAsked(passed)]?.reentry;
  return valuesOf(passed);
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
