// The three kinds of source. Each loads its lists only when they are needed.

import { isPipe } from "../../../backend/stdio.ts";
import { invalid } from "../../../check.ts";
import type { Draft } from "../../../loop/step.ts";
import { standIn } from "../../../terminal/choose_backend.ts";
import {
  type Choice,
  Choices,
  type ChoiceSource,
  type Heading,
} from "../choices.ts";
import type { Gathered, Source } from "./source.ts";
import type { StreamReader } from "./stream_reader.ts";

type Stream = AsyncIterable<Choice | Heading>;

export type Supply = readonly (Choice | Heading)[] | ChoiceSource | Stream;

export interface SourceSetup {
  /** Whether a heading may be selectable. */
  readonly hasGroups: boolean;
  readonly initial: readonly unknown[];
  readonly debounceMs: number;
  /** Where a form's step keeps a stream's choices, since a stream is read only once. */
  keep(): Draft<{ stream: Stream; choices: Choices }> | undefined;
}

function fromArray(choices: Choices): Source {
  return {
    choices,
    hasOneList: true,
    isWhole: true,
    lists: async (_, filter) =>
      new (await import("./array_lists.ts")).ArrayLists(choices, filter),
    gather: () => Promise.resolve(choices),
    [Symbol.dispose](): void {},
  };
}

function fromSearch(
  search: ChoiceSource,
  { hasGroups, debounceMs }: SourceSetup,
): Source {
  const ending = new AbortController();
  const ended = ending.signal;
  return {
    choices: new Choices([]),
    hasOneList: false,
    isWhole: false,
    lists: async (host) =>
      new (await import("./search_lists.ts")).SearchLists(host, {
        search,
        hasGroups,
        debounceMs,
        ended,
      }),

    async gather({ queries, isSought }): Promise<Choices> {
      const found = [];
      for (const query of new Set(queries)) {
        const { all } = new Choices(await search(query, { signal: ended }));
        found.push(all);
        if (isSought && all.some(isSought)) break;
      }
      // Drop hot keys, since the results of two queries may use the same key.
      return new Choices(
        found.flat().filter(({ isHeading }) => !isHeading).map((item) => ({
          ...item,
          key: undefined,
        })),
      );
    },

    [Symbol.dispose]: () => ending.abort(),
  };
}

function fromStream(stream: Stream, { hasGroups, keep }: SourceSetup): Source {
  const draft = keep() ?? {};
  if (draft.saved?.stream === stream) return fromArray(draft.saved.choices);
  const choices = new Choices([], hasGroups);
  const ending = new AbortController();
  let reader: StreamReader | undefined;
  const open = async (): Promise<StreamReader> => {
    const { StreamReader } = await import("./stream_reader.ts");
    draft.saved = { stream, choices };
    return reader ??= new StreamReader(stream, choices, ending.signal);
  };
  return {
    choices,
    hasOneList: true,
    isWhole: false,
    lists: async (host, filter) =>
      new (await import("./stream_lists.ts")).StreamLists(
        host,
        await open(),
        filter,
      ),

    async gather({ isSought }): Promise<Gathered> {
      const reader = await open();
      await reader.readAll(() => {
        const newest = choices.all.at(-1);
        if (newest && isSought?.(newest)) reader.close();
      });
      reader.check();
      return reader.failure === undefined
        ? choices
        : { failure: reader.failure };
    },

    // In `sudo cmd | app`, the terminal is sudo's until a choice has come.
    beforeAsking: (signal) =>
      standIn() || !isPipe(0)
        ? undefined
        : open().then((reader) => reader.awaitFirst(signal)),

    [Symbol.dispose]: () => ending.abort(),
  };
}

export function sourceOf(supply: Supply, setup: SourceSetup): Source {
  if (Symbol.asyncIterator in Object(supply)) {
    return fromStream(supply as Stream, setup);
  }
  if (typeof supply === "function") return fromSearch(supply, setup);
  const choices = Choices.fixed(
    supply as (Choice | Heading)[],
    setup.hasGroups,
  );
  const { missing } = choices.find(setup.initial);
  if (missing.length === 0) return fromArray(choices);
  throw invalid("initial", missing[0], "the value of one of the choices");
}
