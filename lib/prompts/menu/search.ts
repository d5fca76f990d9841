// Choices from a function of the query, which typing never waits for.

import { reasonOf } from "../../check.ts";
import { cancel } from "../../timer.ts";
import { type Choice, Choices, type Heading } from "./choices.ts";
import { type Menu, type MenuState, type Request, withList } from "./menu.ts";

/** How long Enter or an arrow key, typed ahead, waits for its own list. */
const PATIENCE_MS = 1000;

function listing(
  menu: Menu,
  state: MenuState,
  list: readonly (Choice | Heading)[],
  failure?: string,
): MenuState {
  const choices = new Choices(list);
  const start = state.query ? 0 : choices.find(menu.initial).indexes[0];
  const matches = [...choices.all.keys()];
  const settled = { ...state, request: undefined, failure };
  return withList(settled, { choices, matches }, start);
}

/** Has the source called for the current query, unless it already has been. */
export function search(menu: Menu, state: MenuState): MenuState {
  const { query, request, listed } = state;
  if (request?.query === query) return state;
  request?.controller.abort();
  if (listed === query) {
    return request ? { ...state, request: undefined } : state;
  }

  const controller = new AbortController();
  const signal = AbortSignal.any([controller.signal, menu.ended]);
  let result;
  try {
    result = menu.source!(query, { signal });
  } catch (error) {
    return listing(menu, state, [], reasonOf(error));
  }
  if (Array.isArray(result)) return listing(menu, state, result);

  const arrive =
    (list: readonly (Choice | Heading)[], failure?: string) =>
    (now: MenuState): MenuState => {
      if (now.request?.controller !== controller) return now;
      return now.query === query
        ? listing(menu, now, list, failure)
        : { ...now, request: undefined };
    };
  const task: Request["task"] = Promise.resolve(result)
    .then(arrive, (error) => arrive([], reasonOf(error)));
  return { ...state, request: { query, controller, task } };
}

/** The state once the request has answered or, if that takes long, without. */
export async function awaitRequest(
  menu: Menu,
  state: MenuState,
): Promise<MenuState> {
  const request = state.request!;
  const overdue = Promise.withResolvers<undefined>();
  const timer = setTimeout(() => overdue.resolve(undefined), PATIENCE_MS);
  const stop = (): void => cancel(timer);
  menu.ended.addEventListener("abort", stop);
  const step = await Promise.race([request.task, overdue.promise]);
  menu.ended.removeEventListener("abort", stop);
  stop();
  return step?.(state) ??
    { ...state, request: { ...request, isOverdue: true } };
}
