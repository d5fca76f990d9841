// Random forms, and a model of a person who fills one in and keeps going back.
//
// Each question depends on the answers before it through `n`, which is 0, 1 or
// 2. The model keeps only what the person did, and works out each answer from
// that and today's `n`: so it gives what one pass with no Esc could give.

import {
  confirm,
  customPrompt,
  form,
  listen,
  multiSelect,
  note,
  number,
  password,
  readLine,
  select,
  task,
  text,
} from "../../mod.ts";

export const ESC = "\x1b[27u";
export const ENTER = "\r";
export const TAB = "\t";
export const CTRL_D = "\x04";
const [DOWN, UP, KILL] = ["\x1b[B", "\x1b[A", "\x15"];

/** Whole numbers below a limit, by Mulberry32. */
export function randomFrom(seed) {
  return (limit) => {
    let bits = seed = seed + 0x6d2b79f5 | 0;
    bits = Math.imul(bits ^ bits >>> 15, bits | 1);
    bits ^= bits + Math.imul(bits ^ bits >>> 7, bits | 61);
    return ((bits ^ bits >>> 14) >>> 0) % limit;
  };
}

const dependence = (values) =>
  [...JSON.stringify(values)].reduce((sum, c) => sum + c.charCodeAt(0), 0) % 3;

const fruit = (n) => ["apple", "berry", "cherry", "date", "elder"].slice(n);
const people = (n) => ["ann", "bob", "zed", "zoe", "zorro"].slice(0, 3 + n);
const found = (n, query) => people(n).filter((name) => name.startsWith(query));
const PERKS = ["base", "logs", "sso", "vpn"];
const isBarred = (n, perk) => perk === "base" || perk === PERKS[n + 1];
const presets = (n) => ["base", PERKS[(n + 1) % 3 + 1]];
const perks = (n, did) =>
  PERKS.filter((perk) =>
    !isBarred(n, perk) && perk in did ? did[perk] : presets(n).includes(perk)
  );
const picked = (n, did) => fruit(n).includes(did.pick) ? did.pick : fruit(n)[1];
const ports = (n) => [80, 443, 8080, 9090].slice(n);

/** Types on at the end of the line, which holds what was typed before. */
const typing = (letters) => ({ random, did }) => {
  const more = letters[random(letters.length)];
  did.text = (did.text ?? "") + more;
  return [more];
};

/**
 * `ask` is the program's side. `edit` gives some keys and notes in `did` what
 * they mean, `submit` gives the keys that answer, and `value` the answer.
 * `clearsQuery` tells whether a first Esc would only do that.
 * A kind that `isChecked` has a `validate`, which it makes with `check`.
 * One that `isListener` is no prompt: it gets every key, and Esc passes over it.
 */
const KINDS = {
  text: {
    isChecked: true,
    ask: (message, ask, n, { check }) =>
      text(message, {
        ...ask,
        default: `d${n}`,
        validate: check((typed) => !typed.endsWith("!") || "No shouting."),
      }),
    edit(turn) {
      if (turn.random(3) > 0) return typing("abc")(turn);
      turn.did.text = "";
      return ["!", ENTER, KILL];
    },
    value: (n, did) => did.text || `d${n}`,
  },
  lines: {
    isChecked: true,
    ask: (message, ask, _, { check }) =>
      text(message, {
        ...ask,
        multiline: true,
        validate: check(() => null),
        summary: JSON.stringify,
      }),
    edit({ random, did }) {
      const key = did.text && random(2) ? ENTER : "m";
      did.text = (did.text ?? "") + key.replace(ENTER, "\n");
      return [key];
    },
    submit: ({ did }) => [did.text ? CTRL_D : ENTER],
    value: (_, did) => did.text ?? "",
    shown: JSON.stringify,
  },
  number: {
    ask: (message, ask, n) => number(message, { ...ask, default: 10 + n }),
    edit(turn) {
      if (!(turn.did.text?.length > 3)) return typing("123")(turn);
      turn.did.text = "";
      return [KILL];
    },
    value: (n, did) => Number(did.text || 10 + n),
  },
  line: {
    ask: (message, ask, _, { slow }) =>
      readLine(`✓ ${message} `, {
        ...ask,
        complete: slow((word) => [`${word}+`]),
        bindings: { "ctrl+t": (line) => slow(() => line.insert("t"))() },
      }),
    edit({ random, did }) {
      const [key, typed] = [["x", "x"], [TAB, "+"], ["\x14", "t"]][random(3)];
      did.text = (did.text ?? "") + typed;
      return [key];
    },
    value: (_, did) => did.text ?? "",
  },
  password: {
    isChecked: true,
    ask: (message, ask, _, { check }) =>
      password(message, { ...ask, validate: check(() => true) }),
    edit: typing("~^"),
    isForgotten: true,
    value: (_, did) => did.text ?? "",
    shown: () => "",
  },
  confirm: {
    ask: (message, ask, n) => confirm(message, { ...ask, default: n === 1 }),
    submit({ random, did }) {
      if (random(2)) return [ENTER];
      did.value = random(2) === 1;
      return [did.value ? "y" : "n", ENTER];
    },
    value: (n, did) => did.value ?? n === 1,
    shown: (value) => value ? "yes" : "no",
  },
  select: {
    ask: (message, ask, n) =>
      select(message, fruit(n), { ...ask, initial: fruit(n)[1] }),
    edit({ random, did, n, isPlain }) {
      if (isPlain) return [];
      const [list, by] = [fruit(n), random(2) ? 1 : -1];
      did.pick = list.at((list.indexOf(picked(n, did)) + by) % list.length);
      return [by > 0 ? DOWN : UP];
    },
    submit({ random, did, n, isPlain }) {
      if (random(2)) return [ENTER];
      const index = random(fruit(n).length);
      did.pick = fruit(n)[index];
      return [...isPlain ? `${index + 1}` : did.pick, ENTER];
    },
    value: picked,
  },
  search: {
    ask: (message, ask, n, { slow }) =>
      select(message, slow((query) => found(n, query)), ask),
    submit({ random, did, n, isPlain }) {
      const isThere = found(n, "z").includes(did.pick);
      if (isThere && random(2)) return [ENTER];
      const index = random(found(n, "z").length);
      did.pick = found(n, "z")[index];
      return isPlain
        ? ["z", ENTER, `${index + 1}`, ENTER]
        : [KILL, "z", ...Array(index).fill(DOWN), ENTER];
    },
    clearsQuery: ({ did }) => did.pick !== undefined,
    value: (_, did) => did.pick,
  },
  several: {
    ask: (message, ask, n) =>
      multiSelect(
        message,
        PERKS.map((value) => ({
          label: value,
          value,
          disabled: isBarred(n, value),
        })),
        { initial: presets(n), ...ask, filter: true },
      ),
    edit({ random, did, n, isPlain }) {
      const perk = PERKS.filter((each) => !isBarred(n, each))[random(2)];
      if (isPlain) return [];
      did[perk] = !perks(n, did).includes(perk);
      return [KILL, ...perk, " "];
    },
    submit({ random, did, n, isPlain }) {
      if (!isPlain || random(2)) return [ENTER];
      const free = PERKS.filter((perk) => !isBarred(n, perk));
      const named = free.filter(() => random(2));
      for (const perk of perks(n, did)) {
        if (free.includes(perk)) did[perk] = false;
      }
      for (const perk of named) did[perk] = true;
      return [...named.join(", ") || "none", ENTER];
    },
    clearsQuery: (_, keys) => keys.length > 0,
    value: perks,
    shown: (value) => value.join(", "),
  },
  custom: {
    ask: (message, ask, n) =>
      customPrompt({
        initial: 0,
        update: (at, { name }, done) =>
          name === "enter"
            ? done(ports(n)[at])
            : (at + Number(name === "down")) % ports(n).length,
        view: (at) => `✓ ${message} ${ports(n)[at]}`,
      }, ask),
    edit({ did }) {
      did.presses = (did.presses ?? 0) + 1;
      return [DOWN];
    },
    value: (n, { presses = 0 }) => ports(n)[presses % ports(n).length],
  },
  listener: {
    isListener: true,
    isForgotten: true,
    async ask(message, { terminal, plain }) {
      using input = listen({ terminal });
      note(message, { terminal, plain, kind: "success" });
      const names = [];
      for await (const { type, name } of input) {
        if (name === ".") return names.join();
        if (type === "key") names.push(name);
      }
    },
    edit({ random, did }) {
      const [key, name] =
        [["k", "k"], [ENTER, "enter"], [ESC, "escape"]][random(3)];
      did.names = [...did.names ?? [], name];
      return [key];
    },
    submit: () => ["."],
    value: (_, { names = [] }) => names.join(),
    shown: () => "",
  },
};

KINDS.arriving = {
  ...KINDS.select,
  isChecked: true,
  ask: (message, ask, n, { check, streamOf }) =>
    select(message, streamOf(fruit(n)), {
      ...ask,
      initial: fruit(n)[1],
      validate: check(() => true),
    }),
};

const hasTask = (name, n) => n === 0 && name !== "Q0";

/** Questions, of which some forget `ask`, some are skipped and some nested. The whole form may be inside `listen`. */
export function randomPlan(random) {
  const kinds = Object.keys(KINDS);
  const length = 2 + random(5);
  const nestedFrom = random(length + 2);
  const questions = Array.from({ length }, (_, index) => ({
    name: `Q${index}`,
    kind: kinds[random(kinds.length)],
    hasAsk: random(5) > 0,
    skippedAt: index === 0 ? -1 : random(9),
    isNested: index >= nestedFrom && index < nestedFrom + 2,
  }));
  return { questions, isInListen: random(3) === 0 };
}

/**
 * The program, which calls these:
 *
 * - `takeTime` before each callback. It may block, or give a promise to wait for.
 * - `work` as the work of each task, with the listener that the form is inside, if
 *   any. Without it there are no tasks.
 * - `streamOf` for choices that arrive.
 * - `overrule` for another verdict on an answer that a `validate` would accept.
 * - `log` wherever a program might print: between steps, around a step's prompt, and
 *   in its callbacks.
 */
export async function runPlan(
  { questions, isInListen },
  {
    takeTime = () => undefined,
    work = undefined,
    streamOf = (choices) => ReadableStream.from(choices),
    overrule = () => undefined,
    log = () => {},
    ...options
  } = {},
) {
  using input = isInListen ? listen({ terminal: options.terminal }) : undefined;
  const slow = (code) => (...given) => {
    const run = () => (log(), code(...given));
    const waiting = takeTime();
    return waiting ? waiting.then(run) : run();
  };
  const check = (rule) =>
    slow((value, { signal }) => {
      const verdict = rule(value);
      return typeof verdict === "string"
        ? verdict
        : overrule(signal) ?? verdict;
    });
  const flat = (answers) =>
    Object.entries(answers).flatMap(([name, value]) =>
      name === "inner" ? flat(value) : [value]
    );
  const add = (steps, { name, kind, hasAsk, skippedAt }, outer = []) =>
    steps.step(`before ${name}`, () => void log()).step(
      name,
      async (ask, answers) => {
        log();
        const n = dependence([...outer, ...flat(answers)]);
        if (n === skippedAt) return undefined;
        if (work && hasTask(name, n)) {
          await task("Work", () => work(input), ask);
        }
        const own = hasAsk ? ask : options;
        const value = await KINDS[kind].ask(name, own, n, {
          slow,
          check,
          streamOf,
        });
        log();
        return value;
      },
    );
  const nested = questions.filter(({ isNested }) => isNested);
  let steps = form();
  for (const question of questions) {
    if (!question.isNested) steps = add(steps, question);
    if (question !== nested[0]) continue;
    steps = steps.step(
      "inner",
      (ask, answers) =>
        nested.reduce((inner, each) => add(inner, each, flat(answers)), form())
          .run(question.hasAsk ? ask : options),
    );
  }
  const answers = await steps.run(options);
  return answers && flat(answers);
}

/**
 * The person. Each visit to a question has its keys, and the answered rows
 * that stand above it. If a `validate` is to accept it, `checked` has the keys
 * that give the same answer again, if the check is stopped or refuses it.
 * `values` and `rows` are how it all ends.
 */
export function fillIn({ questions }, random, isPlain) {
  const memory = questions.map(() => ({}));
  const [visits, passed] = [[], []];
  const rowsSoFar = () => passed.map(({ row }) => row);
  for (let index = 0, backs = 6; index < questions.length; index++) {
    const { name, skippedAt } = questions[index];
    const n = dependence(passed.map(({ value }) => value));
    if (n === skippedAt) continue;
    const kind = KINDS[questions[index].kind];
    if (kind.isForgotten) memory[index] = {};
    const turn = { random, n, isPlain, did: memory[index] };
    const keys = Array.from({ length: random(3) }, () => kind.edit?.(turn))
      .flatMap((edit) => edit ?? []);
    const { isListener } = kind;
    const followsTask = hasTask(name, n);
    visits.push({ name, keys, above: rowsSoFar(), isListener, followsTask });
    const lastPrompt = passed.findLastIndex(({ isListener }) => !isListener);
    if (!isListener && lastPrompt >= 0 && random(5) < 2 && backs-- > 0) {
      if (!isPlain && kind.clearsQuery?.(turn, keys)) keys.push(ESC);
      keys.push(ESC);
      index = passed.splice(lastPrompt)[0].index - 1;
      continue;
    }
    const submit = kind.submit?.(turn) ?? [ENTER];
    keys.push(...submit);
    if (kind.isChecked) {
      const isSecret = kind === KINDS.password;
      const afterStop = submit.slice(-1);
      const retyped = [...turn.did.text ?? "", ...submit];
      // A refusal clears a secret, and any line that is never redrawn.
      const afterRefusal = isSecret || isPlain ? retyped : afterStop;
      visits.at(-1).checked = { isSecret, afterStop, afterRefusal };
    }
    const value = kind.value(n, turn.did);
    const row = `✓ ${name} ${(kind.shown ?? String)(value)}`.trimEnd();
    passed.push({ index, value, row, isListener });
  }
  return {
    visits,
    values: passed.map(({ value }) => value),
    rows: rowsSoFar(),
  };
}
