import { assertEquals, assertRejects } from "@std/assert";
import fc from "npm:fast-check@4.11.0";
import { delay } from "../../lib/timer.ts";
import { InvalidValueError, multiSelect, select } from "../../mod.ts";
import { onDrivenClock } from "../support/clock.ts";
import { seeded } from "../support/witnesses.ts";

const YES = { useDefaults: true };
const disabled = (label) => ({ label, value: label, disabled: true });

async function* streamOf(...steps) {
  for (const step of steps) {
    if (step instanceof Error) throw step;
    if (typeof step === "number") await delay(step);
    else yield step;
  }
}

Deno.test("with an initial, useDefaults gives that or throws with its name", async () => {
  const options = { ...YES, initial: "keep" };
  const sources = [
    ["drop", disabled("keep")],
    streamOf("drop"),
    streamOf("drop", disabled("keep")),
    streamOf("drop", new Error("offline")),
    () => ["drop"],
    () => ["drop", disabled("keep")],
    () => Promise.reject(new Error("offline")),
  ];
  for (const source of sources) {
    await assertRejects(
      () => select("Data", source, options),
      InvalidValueError,
      'the initial value "keep"',
    );
  }
  await assertRejects(
    () => multiSelect("", streamOf("a"), { ...YES, initial: ["a", "keep"] }),
    InvalidValueError,
    'the initial value "keep"',
  );
});

Deno.test("a query does not replace the initial", async () => {
  const all = ["prod", "staging"];
  const options = { ...YES, initial: "staging", query: "pr", filter: true };
  const search = (query) => all.filter((name) => name.startsWith(query));
  for (const source of [all, streamOf(...all), search]) {
    assertEquals(await select("", source, options), "staging");
  }
});

Deno.test("a search is asked for the initial by name, then by query, then for all", async () => {
  const queriesFor = async (initial, finds) => {
    const queries = [];
    const search = (query) => {
      queries.push(query);
      return query === finds ? [{ label: "Ann", value: initial }] : ["other"];
    };
    const options = { ...YES, initial, query: "an" };
    assertEquals(await select("", search, options), initial);
    return queries;
  };
  assertEquals(await queriesFor("u1", "u1"), ["u1"]);
  assertEquals(await queriesFor("u1", ""), ["u1", "an", ""]);
  assertEquals(await queriesFor({ id: 1 }, "an"), ["an"]);
});

Deno.test("with no initial, a select gives the first free choice or the best match", async () => {
  const all = [{ heading: "All" }, disabled("old"), "preprod", "prod"];
  for (const source of [all, streamOf(...all), () => all]) {
    assertEquals(await select("", source, YES), "preprod");
  }
  const late = streamOf("preprod", 200, "prod");
  const options = { ...YES, filter: true, query: "prod" };
  assertEquals(await select("", late, options), "prod");
});

Deno.test("an endless stream is closed once the default has come", async () => {
  async function* endless() {
    yield "a";
    yield { label: "b", value: { id: 2 } };
    await new Promise(() => {});
  }
  assertEquals(await select("", endless(), YES), "a");
  const initial = { id: 2 };
  assertEquals(await select("", endless(), { ...YES, initial }), initial);
});

Deno.test("a multiSelect reports a stream's failure, however late", () =>
  assertRejects(
    () =>
      multiSelect("", streamOf("a", 200, new Error("offline")), {
        ...YES,
        initial: ["a"],
      }),
    InvalidValueError,
    "offline",
  ));

Deno.test("a multiSelect's search need not list its initial", async () => {
  const options = { ...YES, initial: ["gone"] };
  assertEquals(await multiSelect("", () => ["a"], options), ["gone"]);
});

Deno.test("neither a stream's speed nor plain changes a default", () => {
  const name = fc.constantFrom("prod", "preprod", "staging", "dev");
  const cases = fc.record({
    choices: fc.uniqueArray(name).chain((names) =>
      fc.tuple(...names.map((each) => fc.constantFrom(each, disabled(each))))
    ),
    pauses: fc.array(fc.constantFrom(0, 100, 200, 5000), { minLength: 5 }),
    ending: fc.constantFrom([], [new Error("offline")]),
    initial: fc.uniqueArray(name, { maxLength: 2 }),
    query: fc.constantFrom("", "pr", "prod", "x"),
    isMultiple: fc.boolean(),
  });
  const check = async ({ choices, pauses, ending, initial, ...rest }) => {
    const ask = (steps, plain) =>
      (rest.isMultiple ? multiSelect : select)("", streamOf(...steps), {
        ...YES,
        plain,
        filter: true,
        query: rest.query,
        initial: rest.isMultiple ? initial : initial[0],
      }).catch(String);
    const steps = [...choices, ...ending];
    const quick = await ask(steps, false);
    const slow = steps.flatMap((step, at) => [pauses[at], step]);
    for (const plain of [false, true]) {
      assertEquals(await onDrivenClock(() => ask(slow, plain)), quick);
    }
  };
  return fc.assert(fc.asyncProperty(cases, check), seeded(1, 100));
});
