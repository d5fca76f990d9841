import { assert, assertEquals } from "@std/assert";
import { KeyDecoder } from "../../mod.ts";
import { output } from "../support/command.ts";

const TERMINALS =
  "xterm-256color xterm-xfree86 linux rxvt rxvt-unicode putty screen tmux vt220 konsole vte gnome alacritty kitty st iTerm2.app nsterm mintty ms-terminal Eterm mlterm cygwin teraterm";

const NAMES = {
  kcuu1: "up",
  kcud1: "down",
  kcub1: "left",
  kcuf1: "right",
  khome: "home",
  kend: "end",
  kpp: "pageup",
  knp: "pagedown",
  kich1: "insert",
  kdch1: "delete",
  kbs: "backspace",
  kent: "enter",
  kcbt: "shift+tab",
};
const MODIFIABLE = {
  UP: "up",
  DN: "down",
  LFT: "left",
  RIT: "right",
  HOM: "home",
  END: "end",
  PRV: "pageup",
  NXT: "pagedown",
  IC: "insert",
  DC: "delete",
};
const MODIFIERS = {
  "": "shift",
  3: "alt",
  4: "alt+shift",
  5: "ctrl",
  6: "ctrl+shift",
  7: "ctrl+alt",
  8: "ctrl+alt+shift",
};

/** Where the same bytes mean another key in xterm or kitty, which wins. */
const CLASHES = [
  /^linux kcbt$/,
  /^rxvt k(UP|DN|LFT|RIT)6$/,
  /^nsterm k(LFT|RIT)3$/,
  /^iTerm2.app k([A-Z]+4|(HOM|END)[378])$/,
];

function expectedChord(capability) {
  if (/^kf([1-9]|1[0-2])$/.test(capability)) return capability.slice(1);
  const [, key, level] = /^k([A-Z]+)(\d?)$/.exec(capability) ?? [];
  return key in MODIFIABLE
    ? `${MODIFIERS[level]}+${MODIFIABLE[key]}`
    : NAMES[capability];
}

function unescape(value) {
  return value.replace(
    /\\(.)|\^(.)/g,
    (_, escaped, control) =>
      escaped === "E"
        ? "\x1b"
        : escaped ?? String.fromCharCode(control.charCodeAt(0) ^ 0x40),
  );
}

for (const terminal of TERMINALS.split(" ")) {
  Deno.test(`the keys of ${terminal}`, () => {
    const capabilities = [
      ...output("infocmp", ["-1x", terminal]).matchAll(/^\t(k\w+)=(.*),$/gm),
    ];
    assert(capabilities.length > 20);
    for (const [, capability, value] of capabilities) {
      // Only the start of a mouse report.
      if (capability === "kmous") continue;
      const decoder = new KeyDecoder();
      const events = [
        ...decoder.push(new TextEncoder().encode(unescape(value))),
        ...decoder.flush(),
      ];
      assertEquals([capability, events.map(({ type }) => type)], [capability, [
        /^kx(IN|OUT)/.test(capability) ? "focus" : "key",
      ]]);
      const expected = expectedChord(capability);
      if (!expected) continue;
      const clashes = CLASHES.some((pattern) =>
        pattern.test(`${terminal} ${capability}`)
      );
      assertEquals(
        events[0].chord === expected,
        !clashes,
        `${capability} gave ${events[0].chord}`,
      );
    }
  });
}
