import fc from "npm:fast-check@4.11.0";
import { assert, assertEquals, assertThrows } from "@std/assert";
import { InvalidValueError, KeyDecoder, matchesKey } from "../../keys.ts";

function decode(bytes) {
  const decoder = new KeyDecoder();
  return [...decoder.push(new TextEncoder().encode(bytes)), ...decoder.flush()];
}

/** For each place on a US keyboard: alone, with Shift, and with AltGr. */
const LAYOUTS = {
  us: { q: "qQ", c: "cC", y: "yY", 2: "2@", "/": "/?", ",": ",<", ";": ";:" },
  ru: { q: "йЙ", c: "сС", y: "нН", 2: '2"', "/": ".,", ",": "бБ", ";": "жЖ" },
  de: { q: "qQ@", y: "zZ", 8: "8([", "/": "-_", ",": ",;", ";": "öÖ" },
  fr: { q: "aA", c: "cC", 2: "é2", 8: "_8\\", "/": "!§", ";": "mM" },
};

/** Keys that are the same on all: their plain bytes, and kitty's number. */
const NAMED = {
  enter: ["\r", 13],
  tab: ["\t", 9],
  backspace: ["\x7f", 127],
  space: [" ", 32],
};

const code = (character) => character.codePointAt(0);
const isLetter = (character) => /\p{L}/u.test(character);
const isCapital = (character) => character !== character.toLowerCase();

/** The character that X gives for an act. */
function characterOf({ layout, place, level, capsLock }) {
  const levels = LAYOUTS[layout][place];
  const character = levels[level];
  if (!capsLock || !isLetter(character)) return character;
  return level === 1 ? character.toLowerCase() : character.toUpperCase();
}

const bitsOf = ({ level, held }) =>
  (level === 1 ? 1 : 0) + { "": 0, "alt+": 2, "ctrl+": 4 }[held];

function legacy(act) {
  const character = characterOf(act);
  if (act.held !== "ctrl+") return (act.held && "\x1b") + character;
  const hasByte = /[a-gkln-z]/i.test(character) && act.level === 0;
  return hasByte ? String.fromCharCode(code(character) & 0x1f) : undefined;
}

const xterm = (format) => (act) => {
  const character = characterOf(act);
  // xterm 379 sends nothing for Ctrl or Alt with a Cyrillic letter.
  if (code(character) > 0xff) return act.held ? undefined : character;
  const isEncoded = act.held || act.level === 1 && /[@-~]/.test(character);
  return isEncoded ? format(code(character), bitsOf(act) + 1, act) : character;
};

const kitty = (isFull) => (act) => {
  const { layout, place, level, held, capsLock, numLock } = act;
  const character = characterOf(act);
  if (!isFull && !held) return character;
  const key = LAYOUTS[layout][place][level === 2 ? 2 : 0];
  const shifted = level === 1 && character !== key ? code(character) : "";
  const codes = `${code(key)}:${shifted}:${key === place ? "" : code(place)}`;
  const bits = bitsOf(act) + capsLock * 64 + numLock * 128;
  const text = !held && character < "\x80" ? `;${code(character)}` : "";
  const rest = `;${bits || !isFull ? bits + 1 : ""}${text}`;
  return `\x1b[${codes.replace(/:+$/, "")}${rest}u`;
};

/** Each gives undefined for an act that it cannot tell from another. */
const PROTOCOLS = {
  legacy,
  modifyOtherKeys: xterm((code, bits) => `\x1b[27;${bits};${code}~`),
  formatOtherKeys: xterm((code, bits, act) =>
    act.level === 1 && act.held !== "ctrl+" && /[a-zö]/.test(characterOf(act))
      ? undefined
      : `\x1b[${code};${bits}u`
  ),
  enhanced: kitty(false),
  full: kitty(true),
};

const CHARACTERS = Object.values(LAYOUTS).flatMap((layout) =>
  Object.entries(layout).flat().flatMap((characters) => [...characters])
);
const CHORDS = [...new Set(CHARACTERS.map((each) => each.toLowerCase()))]
  .flatMap((name) => isLetter(name) ? [name, `shift+${name}`] : name)
  .concat(Object.keys(NAMED), "shift+tab", "1", "end")
  .flatMap((chord) => [chord, `alt+${chord}`, `ctrl+${chord}`]);

const matched = (bytes) =>
  CHORDS.filter((chord) => decode(bytes).some((e) => matchesKey(e, chord)))
    .sort();

/** The chords that an act means, by the rules in the manual. */
function meant(act, protocol) {
  const { held, level, place } = act;
  const character = characterOf(act);
  const isShifted = held === "ctrl+"
    ? level === 1 && isLetter(character)
    : isCapital(character);
  const prefix = held + (isShifted ? "shift+" : "");
  const chords = [prefix + character.toLowerCase()];
  if (held && /[а-я]/i.test(character) && protocol !== "legacy") {
    if (isLetter(place)) chords.push(prefix + place);
    else if (level === 0) chords.push(held + place);
  }
  return chords.sort();
}

const ACT = fc.constantFrom(...Object.keys(LAYOUTS)).chain((layout) =>
  fc.record({
    layout: fc.constant(layout),
    place: fc.constantFrom(...Object.keys(LAYOUTS[layout])),
    level: fc.constantFrom(0, 1, 2),
    held: fc.constantFrom("", "alt+", "ctrl+"),
    capsLock: fc.boolean(),
    numLock: fc.boolean(),
  })
).filter(({ layout, place, level }) => LAYOUTS[layout][place][level]);

Deno.test("an act matches the same chords on every protocol", () =>
  fc.assert(
    fc.property(ACT, (act) => {
      for (const [protocol, encode] of Object.entries(PROTOCOLS)) {
        const bytes = encode(act);
        if (bytes === undefined) continue;
        assertEquals([bytes, matched(bytes)], [bytes, meant(act, protocol)]);
        if (!act.held) assertEquals(decode(bytes)[0].text, characterOf(act));
      }
    }),
    {
      seed: Number(Deno.env.get("SEED") ?? 25),
      numRuns: Number(Deno.env.get("RUNS") ?? 600),
    },
  ));

Deno.test("the test's encodings are those that xterm and kitty sent", () => {
  const path = new URL("../support/recorded-layouts.jsonl", import.meta.url);
  const recorded = Deno.readTextFileSync(path).trim().split("\n").map((line) =>
    JSON.parse(line)
  );
  assert(recorded.length > 100);
  for (const [name, sent] of recorded) {
    const [layout, place, level, held, locks] = name.split(" ");
    const [capsLock, numLock] = [locks === "locks", locks === "locks"];
    const act = { layout, place, level: +level, held, capsLock, numLock };
    Object.values(PROTOCOLS).forEach((encode, index) => {
      const bytes = encode(act);
      if (bytes && sent[index] !== null) assertEquals(bytes, sent[index], name);
    });
  }
});

Deno.test("named keys and the keypad, with and without the locks", () => {
  for (const locks of [0, 64, 128, 192]) {
    const cases = [
      ...Object.entries(NAMED).map((
        [name, [plain, number]],
      ) => [name, plain, `\x1b[${number};${locks + 1}u`]),
      ["shift+tab", "\x1b[Z", "\x1b[27;2;9~", `\x1b[9;${locks + 2}u`],
      ["space", "\x1b[27;2;32~", `\x1b[32;${locks + 2};32u`],
      ["1", "1", "\x1bOq", `\x1b[57400;${locks + 1};49u`],
      ["end", "\x1b[F", `\x1b[57424;${locks + 1}u`],
      ["enter", "\x1bOM", `\x1b[57414;${locks + 1}u`],
    ];
    for (const [chord, ...encodings] of cases) {
      for (const bytes of encodings) assertEquals(matched(bytes), [chord]);
    }
  }
});

Deno.test("chords as people write them", () => {
  const cases = [
    ["G", "G", "\x1b[27;2;71~", "\x1b[103:71;2;71u", "\x1b[103:71;2u"],
    ["g", "\x1b[103:71;66u"],
    ["?", "\x1b[223:63:45;2;63u", "\x1b[223:63:45;194u"],
    ["µ", "µ", "\x1b[27;2;181~", "\x1b[42:181:92;2u"],
    ["Alt+Ctrl+X", "\x1b\x18", "\x1b[27;7;88~"],
    ["shift+space", "\x1b[32;2;32u"],
    ["leftshift", "\x1b[57441;2u"],
    ["+", "+", "\x1b[61:43;2;43u", "\x1b[57413;2u"],
  ];
  for (const [chord, ...encodings] of cases) {
    for (const bytes of encodings) {
      assert(matchesKey(decode(bytes)[0], "f1", chord), Deno.inspect(bytes));
    }
  }
});

Deno.test("only a press or a repeat matches", () => {
  const events = decode("q\x1b[113;1:2u\x1b[113;1:3u\x1b[200~q\x1b[201~\x1b[I");
  assertEquals(
    [...events, null, undefined].map((event) => matchesKey(event, "q")),
    [true, true, false, false, false, false, false],
  );
});

Deno.test("a bad chord throws, whatever the event and the other chords", () => {
  for (const chord of ["", "esc", "ctrl-c", "ctrl+", "shift+/", ["q"], 1]) {
    for (const event of [null, ...decode("q")]) {
      const call = () => matchesKey(event, "q", chord);
      assertThrows(call, InvalidValueError, Deno.inspect(chord));
    }
  }
});

Deno.test("Shift with a key that has no capital is a bad chord, with any other modifiers", () => {
  const others = ["", "ctrl+", "alt+", "super+", "ctrl+alt+super+"];
  for (const other of others) {
    for (const start of [`${other}shift+`, `shift+${other}`]) {
      for (const key of ["/", "1", "+", "😀"]) {
        const call = () => matchesKey(null, start + key);
        assertThrows(call, InvalidValueError, "what it types");
      }
      for (const key of ["a", "é", "up", "space"]) {
        assertEquals(matchesKey(null, start + key), false);
      }
    }
  }
});
