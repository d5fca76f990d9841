// A stand-in for the parts of @std/assert that the tests use, over node:assert,
// for machines that cannot reach JSR. `deno task test:jsr` uses the real one.

import node from "node:assert/strict";

export const assert = node.ok;
export const assertEquals = node.deepEqual;

export function assertStringIncludes(actual, expected) {
  node.ok(
    actual.includes(expected),
    `${Deno.inspect(actual)} lacks ${Deno.inspect(expected)}`,
  );
}

function matching(error, type, text = "") {
  node.ok(error instanceof type, `expected a ${type.name}, got ${error}`);
  assertStringIncludes(error.message, text);
  return error;
}

export function assertThrows(action, type, text) {
  try {
    action();
  } catch (error) {
    return matching(error, type, text);
  }
  node.fail("expected an error");
}

export function assertRejects(action, type, text) {
  return action().then(
    () => node.fail("expected a rejection"),
    (error) => matching(error, type, text),
  );
}
