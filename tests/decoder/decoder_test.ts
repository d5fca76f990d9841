import fc from "npm:fast-check@4.11.0";
import { assert, assertEquals } from "@std/assert";
import { PASTE_LIMIT, SEQUENCE_LIMIT } from "../../lib/decoder/scanner.ts";
import { KeyDecoder } from "../../mod.ts";

const bytesOf = (input) =>
  typeof input === "string"
    ? new TextEncoder().encode(input)
    : Uint8Array.from(input);

function decodeChunks(chunks) {
  const decoder = new KeyDecoder();
  return [
    ...chunks.flatMap((chunk) => decoder.push(chunk)),
    ...decoder.flush(),
  ];
}

/** The events, which must be the same whole and byte by byte. */
function decode(input) {
  const bytes = bytesOf(input);
  const events = decodeChunks([bytes]);
  assertEquals(
    decodeChunks([...bytes].map((byte) => Uint8Array.of(byte))),
    events,
  );
  return events;
}

/** Cases of input, and the chords or event types expected. */
function check(cases) {
  for (const [input, expected] of cases) {
    const summary = decode(input).map((event) =>
      event.chord ?? `<${event.type}>`
    ).join(" ");
    assertEquals(summary, expected, `${Deno.inspect(input)} gave ${summary}`);
  }
}

Deno.test("every key press recorded in xterm and kitty", () => {
  const path = new URL("../support/recorded-keys.jsonl", import.meta.url);
  const presses = Deno.readTextFileSync(path).trim().split("\n").map((line) =>
    JSON.parse(line)
  );
  assertEquals(presses.length, 429);
  check(presses.map(({ bytes, chord }) => [bytes, chord]));
});

Deno.test("a key event has the whole contract and no more", () => {
  assertEquals(decode("A"), [{
    type: "key",
    name: "a",
    chord: "shift+a",
    text: "A",
    ctrl: false,
    alt: false,
    shift: true,
    super: false,
    action: "press",
    sequence: "A",
  }]);
  assertEquals(decode("É😀ß \r\x1b[A\x1bx\ufeff").map((key) => key.text), [
    "É",
    "😀",
    "ß",
    " ",
    "",
    "",
    "",
    "\ufeff",
  ]);
});

Deno.test("text, controls and Alt", () =>
  check([
    ["é!É", "é ! shift+é"],
    ["\x7f\x08\x1e\x1f", "backspace backspace ctrl+^ ctrl+_"],
    ["\r\n\n\r\r\n", "enter enter enter enter"],
    ["\x1b\r\na", "alt+enter a"],
    ["\x1bé\x1b \x1b\t", "alt+é alt+space alt+tab"],
    ["\x1b\x1b", "escape escape"],
    ["\x1b\x1b\x1b", "escape escape escape"],
    ["\x1b\x1bx", "escape alt+x"],
    ["\x1b\x1b[A\x1b\x1bOP\x1b\x1b[3;5~", "alt+up alt+f1 ctrl+alt+delete"],
    ["\x1b\x1b[I", "escape <focus>"],
    ["\x1b\x1b[200~x\x1b[201~", "escape <paste>"],
    ["\x1b[", "alt+["],
    ["\x1bO\r", "alt+shift+o enter"],
  ]));

Deno.test("the families of function keys", () =>
  check([
    ["\x1b[1~\x1b[4~\x1b[11~\x1b[28~\x1b[34;2~", "home end f1 f15 shift+f20"],
    [
      "\x1b[a\x1bOd\x1b[3$x\x1b[7^\x1b[23@",
      "shift+up ctrl+left shift+delete x ctrl+home ctrl+shift+f11",
    ],
    ["\x1b[[A\x1b[[E\x1b[G", "f1 f5 begin"],
    ["\x1bO5P\x1bO1;2Q\x1b[5C", "ctrl+f1 shift+f2 ctrl+right"],
    ["\x1bOM\x1bOp\x1bOy\x1bOk\x1bOX", "enter 0 9 + ="],
    [
      "\x1b[27;2;13~\x1b[27;5;99~\x1b[27;6;65~\x1b[1;5Z",
      "shift+enter ctrl+c ctrl+shift+a ctrl+shift+tab",
    ],
  ]));

Deno.test("the kitty protocol", () => {
  check([
    ["\x1b[57358u\x1b[57363u\x1b[57376u\x1b[57398u", "capslock menu f13 f35"],
    [
      "\x1b[57399u\x1b[57413u\x1b[57414u\x1b[57419u\x1b[57427~",
      "0 + enter up begin",
    ],
    [
      "\x1b[57428u\x1b[57440u\x1b[57441;2u\x1b[57452u\x1b[57454u",
      "mediaplay mute shift+leftshift rightmeta level5shift",
    ],
    ["\x1b[99;133u\x1b[1;129A\x1b[97;33u", "ctrl+c up alt+a"],
    ["\x1b[1114112u\x1b[55296u\x1b[97;1:9u", "<unknown> <unknown> <unknown>"],
  ]);
  const cases = [
    ["\x1b[97;1:2u", { action: "repeat", text: "a" }],
    ["\x1b[97;1:3u", { action: "release", text: "" }],
    ["\x1b[1;1:3R", { action: "release", name: "f3" }],
    ["\x1b[49:33;2u", { name: "1", shiftedKey: "!", text: "!" }],
    ["\x1b[1089::99;5u", { name: "с", baseKey: "c" }],
    ["\x1b[97;;229u", { name: "a", text: "å" }],
    ["\x1b[0;;26085:26412u", { text: "日本" }],
    ["\x1b[97;;27u", { text: "a" }],
    ["\x1b[97;65u", { chord: "a", text: "A", capsLock: true }],
    ["\x1b[57400;129u", { text: "1", keypad: true, numLock: true }],
  ];
  for (const [input, fields] of cases) {
    const [event] = decode(input);
    assertEquals(event, { ...event, ...fields });
  }
});

Deno.test("a paste is one event, whatever it holds", () => {
  const text = "a\r\x03\x1b[A\x1b[200~\x1b[201\x1b\x1b[20é";
  assertEquals(decode(`\x1b[200~${text}\x1b[201~`), [{ type: "paste", text }]);
  assertEquals(decode("\x1b[200~cut\x1b[20"), [{
    type: "paste",
    text: "cut",
    incomplete: true,
  }]);
  check([["\x1b[200~\x1b[201~x\x1b[201~", "<paste> x <unknown>"]]);
});

Deno.test("mouse and focus", () => {
  const summary = (input) =>
    decode(input).map((e) =>
      [e.action, e.button, e.column, e.row, e.ctrl].join()
    );
  assertEquals(
    summary(
      "\x1b[<0;3;400M\x1b[<18;1;2m\x1b[<35;5;6M\x1b[<65;1;1M\x1b[<128;1;1M",
    ),
    [
      "press,left,3,400,false",
      "release,right,1,2,true",
      "move,none,5,6,false",
      "press,wheeldown,1,1,false",
      "press,back,1,1,false",
    ],
  );
  assertEquals(summary([27, 91, 77, 33, 232, 34, 27, 91, 77, 35, 33, 33]), [
    "press,middle,200,2,false",
    "release,none,1,1,false",
  ]);
  assertEquals(decode("\x1b[I\x1b[O").map((event) => event.focused), [
    true,
    false,
  ]);
});

Deno.test("replies and unknown strings are one event each", () => {
  check([
    [
      "\x1b[12;40R\x1b[1;1R\x1b[1;40R\x1b[?1u\x1b[?62;4c\x1b[4;2$yx",
      "<reply> <reply> <reply> <reply> <reply> <reply> x",
    ],
    ["\x1b[99;99zx\x1b[=1 qx", "<unknown> x <unknown> x"],
    [
      "\x1b]11;rgb:00/00/00\x07x\x1b]ltitle é\x1b\\y",
      "<unknown> x <unknown> y",
    ],
    ["\x1bP>|kitty\x1b\\\x1b_Gi=1;OK\x1b\\", "<unknown> <unknown>"],
    ["\x1b]11;rgb:0", "<unknown>"],
    ["\x1b]11;rgb:0\x1b", "<unknown>"],
    ["\x1b]11;rgb:0\x1by", "<unknown> y"],
    ["\x1b]11;rgb:0\x1b\x1b[A", "<unknown> up"],
    ["\x1b]11;rgb:0\x1b[A", "<unknown> up"],
    ["\x1b[1;\x1b[A\x1b[1;\x03", "<unknown> up <unknown> ctrl+c"],
  ]);
  const decoder = new KeyDecoder();
  decoder.expectCursorReport();
  const [reply, key] = decoder.push(bytesOf("\x1b[1;5R\x1b[1;5R"));
  assertEquals([reply.values, key.chord], [[1, 5], "ctrl+f3"]);
});

Deno.test("a person's Alt-], Alt-Shift-P and Alt-_ are keys", () =>
  check([
    ["\x1b]", "alt+]"],
    ["\x1bPab\r", "alt+shift+p a b enter"],
    ["\x1b_\x1b_\x1b[A", "alt+_ alt+_ up"],
    ["\x1b]1é", "alt+] 1 é"],
  ]));

Deno.test("a bad byte does not eat the next key", () =>
  check([
    [
      [0xff, 97, 0xc3, 98, 0xe2, 0x82, 27, 91, 65],
      "<unknown> a <unknown> b <unknown> up",
    ],
    [
      [0xed, 0xa0, 0xc0, 0xc2, 0x9b, 13],
      "<unknown> <unknown> <unknown> <unknown> enter",
    ],
    [[27, 0xc3, 97, 27, 0xff], "escape <unknown> a escape <unknown>"],
  ]));

Deno.test("past the limits, the caller is told and the next key is whole", () => {
  for (const [start, end] of [["\x1b]52;", "\x1b\\"], ["\x1b[", "~"]]) {
    const [long, key] = decodeChunks([
      bytesOf(`${start}${"1".repeat(SEQUENCE_LIMIT * 2)}${end}x`),
    ]);
    assertEquals([long.truncated, long.sequence.length, key.name], [
      true,
      SEQUENCE_LIMIT,
      "x",
    ]);
  }
  const text = `${"a".repeat(PASTE_LIMIT - 1)}é and more`;
  const [first, second, key] = decodeChunks([
    bytesOf(`\x1b[200~${text}\x1b[201~x`),
  ]);
  assertEquals([first.incomplete, second, key.name], [true, {
    type: "paste",
    text: " and more",
  }, "x"]);
  assert(first.text + second.text === text);
});

const fragments = fc.oneof(
  fc.uint8Array({ maxLength: 3 }),
  fc.constantFrom(
    ..."\x1b \x1b[ \x1bO \x1b] \x1bP \x1b\\ [ M < ; : 1 27 200~ \x1b[200~ \x1b[201~ ~ u $ R \r \n \x07 é 😀"
      .split(" "),
  ).map(bytesOf),
);
const noise = fc.array(fragments, { maxLength: 30, size: "max" }).map((parts) =>
  Uint8Array.from(parts.flatMap((part) => [...part]))
);

Deno.test("chunking never changes the events", () => {
  fc.assert(
    fc.property(noise, fc.array(fc.nat(90)), (bytes, cuts) => {
      const ends = [...cuts.toSorted((a, b) => a - b), Infinity];
      const chunks = ends.map((end, index) =>
        bytes.subarray(ends[index - 1] ?? 0, end)
      );
      assertEquals(decodeChunks(chunks), decodeChunks([bytes]));
    }),
    { seed: 2, numRuns: 3000 },
  );
});

Deno.test("after any bytes and a flush, keys decode as ever", () => {
  fc.assert(
    fc.property(fc.oneof(noise, fc.uint8Array({ size: "large" })), (bytes) => {
      const decoder = new KeyDecoder();
      for (
        const { text, type } of [...decoder.push(bytes), ...decoder.flush()]
      ) {
        assert(type !== "key" || !/\p{Cc}/u.test(text));
      }
      assertEquals(decoder.push(bytesOf("\n\x1b[A")).map((key) => key.chord), [
        "enter",
        "up",
      ]);
    }),
    { seed: 3, numRuns: 3000 },
  );
});

Deno.test("sequences of mintty, PuTTY and urxvt, and mouse cells outside the window", () => {
  const summary = (text) =>
    new KeyDecoder().push(new TextEncoder().encode(text)).map((event) =>
      event.chord ??
        (event.type === "mouse"
          ? `${event.button} ${event.action} ${event.column},${event.row}`
          : event.type)
    ).join(" ");
  const cases = {
    "\x1b[1;5u\x1b[10u\x1b[27;5;1~\x1b[57344u":
      "unknown unknown unknown unknown",
    "\x1b[8;5u\x1b[13u": "ctrl+backspace enter",
    "\x1b[[5~\x1b[[6~\x1b[[A": "pageup pagedown f1",
    "\x1b[<32;0;-3M": "left move 1,1",
    "\x1b[M   ": "left press 1,1",
    "\x1b[<2;5;6;m": "right release 5,6",
    "\x1b[32;10;20M\x1b[35;1;2M": "left press 10,20 none release 1,2",
    "\x1b[96;3;4M": "wheelup press 3,4",
  };
  for (const [text, expected] of Object.entries(cases)) {
    assertEquals([text, summary(text)], [text, expected]);
  }
});
