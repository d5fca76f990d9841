import { assertEquals, assertRejects } from "@std/assert";
import {
  InvalidValueError,
  number,
  password,
  passwordBytes,
  select,
  text,
} from "../../mod.ts";
import { TestTerminal } from "../../testing.ts";
import { checkAnswers } from "../support/asking.ts";

const ASKS = [
  (options) => text("", options),
  (options) => number("", options),
  (options) => password("", options),
  (options) => passwordBytes("", options),
  (options) => select("", ["1"], options),
];

Deno.test("validate is given a context, unless it requires just the answer", async () => {
  let seen;
  const see = (second) =>
    void (seen = second?.signal instanceof AbortSignal ? "context" : second);
  const cases = [
    [(_, min = 8) => see(min), 8],
    [(_, { signal } = { signal: "own" }) => see(signal), "own"],
    [(_, { signal }) => see({ signal }), "context"],
    [(...args) => see(args[1]), "context"],
  ];
  for (const ask of ASKS) {
    for (const [validate, expected] of cases) {
      for (const answer of ["1", undefined]) {
        using tty = new TestTerminal();
        tty.type("1\n");
        seen = undefined;
        await ask({ validate, answer });
        assertEquals(seen, expected, `${ask} with ${validate}`);
      }
    }
  }
});

Deno.test("a context that is taken for a number lets no password through", async () => {
  const longEnough = (secret, min = 8) =>
    secret.length < min ? "Too short" : true;
  await checkAnswers(() => password("", { validate: longEnough }), [
    ["abc<cr>abcdefgh<cr>", "abcdefgh"],
  ]);
  for (
    const validate of [
      (...args) => longEnough(...args),
      (secret, min) => longEnough(secret, min),
    ]
  ) {
    await assertRejects(
      () => password("", { validate, answer: "abc" }),
      InvalidValueError,
      "second argument",
    );
  }
});
