import type { Platform } from "../../ffi/table.ts";
import { invalid } from "../check.ts";
import { Attributes, UNKNOWN_SPEED } from "./attributes.ts";
import { FLAG_WORDS, wordOffset } from "./settings.ts";

const LINE_WIDTH = 80;
const STTY_NAMES: Readonly<Record<string, string>> = {
  REPRINT: "rprnt",
  SWTC: "swtch",
};

function caret(byte: number): string {
  if (byte >= 0x80) return `M-${caret(byte - 0x80)}`;
  const isControl = byte < 0x20 || byte === 0x7f;
  return isControl
    ? `^${String.fromCharCode(byte ^ 0x40)}`
    : String.fromCharCode(byte);
}

function wrap(words: readonly string[]): string {
  return words.reduce((text, word) => {
    const column = text.length - text.lastIndexOf("\n") - 1;
    return text + (column + word.length < LINE_WIDTH ? " " : "\n") + word;
  });
}

/** The settings in the words of `stty -a`. */
export function formatReadable(attributes: Attributes): string {
  const input = attributes.speed("ISPEED");
  const output = attributes.speed("OSPEED");
  const speeds = input === output
    ? [`speed ${output} baud;`]
    : [`ispeed ${input} baud;`, `ospeed ${output} baud;`];
  const groups: Record<string, string[]> = {
    speeds,
    chars: [],
    control: [],
    input: [],
    output: [],
    local: [],
  };
  for (const [name, { kind, word }] of attributes.settings) {
    const value = attributes.get(name);
    const label = STTY_NAMES[name] ?? name.toLowerCase();
    const group = groups[word ?? "chars"];
    if (kind === "count") group.push(`${label} = ${value};`);
    if (kind === "size") group.push(`cs${value}`);
    if (kind === "delay") group.push(label.replace("dly", String(value)));
    if (kind === "char") {
      const isDisabled = value === attributes.disabled;
      group.push(`${label} = ${isDisabled ? "<undef>" : caret(value)};`);
    }
    // stty has no word for PENDIN, which is the driver's state, not a choice.
    if (kind === "flag" && (value || name !== "PENDIN")) {
      group.push(value ? label : `-${label}`);
    }
  }
  return Object.values(groups).map(wrap).join("\n");
}

/** GNU's `stty -g`: the flag words, then `c_cc`, in hex with colons between. */
export function formatSaved({ platform, view, bytes }: Attributes): string {
  const { chars, charCount } = platform.struct;
  return [
    ...FLAG_WORDS.map((word) =>
      view.getUint32(wordOffset(platform, word), true)
    ),
    ...bytes.subarray(chars, chars + charCount),
  ].map((value) => value.toString(16)).join(":");
}

export function parseSaved(platform: Platform, saved: string): Attributes {
  const { size, chars, charCount } = platform.struct;
  const format = new RegExp(
    `^([\\da-f]{1,8}:){4}[\\da-f]{1,2}(:[\\da-f]{1,2}){${charCount - 1}}$`,
    "i",
  );
  if (typeof saved !== "string" || !format.test(saved.trim())) {
    throw invalid(
      "saved settings",
      saved,
      `what toSaved() or GNU "stty -g" prints on ${platform.name}: 4 flag ` +
        `words and ${charCount} bytes, in hex with colons between`,
    );
  }
  const values = saved.trim().split(":").map((hex) => parseInt(hex, 16));
  const bytes = new Uint8Array(size);
  const view = new DataView(bytes.buffer);
  FLAG_WORDS.forEach((word, index) =>
    view.setUint32(wordOffset(platform, word), values[index], true)
  );
  bytes.set(values.slice(FLAG_WORDS.length), chars);
  // The format has no speed fields, so a speed is known only if the flags encode it.
  view.setUint32(platform.struct.inputSpeed, UNKNOWN_SPEED, true);
  view.setUint32(platform.struct.outputSpeed, UNKNOWN_SPEED, true);
  return new Attributes(platform, bytes);
}
