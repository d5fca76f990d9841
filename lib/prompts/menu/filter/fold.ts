/** Letters that people type for one another, though Unicode keeps them apart. */
const ALIKE: Readonly<Record<string, string>> = {
  "\t": " ",
  ß: "ss",
  æ: "ae",
  œ: "oe",
  ø: "o",
  ł: "l",
  đ: "d",
  ħ: "h",
  ı: "i",
  ς: "σ",
  "\u0671": "\u0627", // alef wasla
  "\u06a9": "\u0643", // Persian kaf
  "\u06cc": "\u064a", // Persian yeh
  "\u0649": "\u064a", // alef maksura
  "\u0629": "\u0647", // teh marbuta
  "\u06d5": "\u0647", // the base of heh with yeh above
};

/** Accents; Arabic's hamza, madda, small alef and tatweel; what is invisible. */
const UNTYPED =
  /[[\p{M}&&\p{Diacritic}]\u0653-\u0655\u0670\u0640\p{Default_Ignorable_Code_Point}]/gv;
/** Each set starts at a multiple of 16. */
const ARABIC_DIGITS = /[\u0660-\u0669\u06f0-\u06f9]/g;

/** Text without case, accents, or other differences that people do not type. */
export function fold(text: string): string {
  // Skip `toLowerCase` if possible: its copies would be most of a long list's memory.
  if (/^[ -@[-~]*$/.test(text)) return text;
  if (/^[ -~]*$/.test(text)) return text.toLowerCase();
  return text.normalize("NFKD").toLowerCase()
    .replace(UNTYPED, "")
    .replace(ARABIC_DIGITS, (digit) => String(digit.charCodeAt(0) % 16))
    .replace(/[^ -~]/g, (letter) => ALIKE[letter] ?? letter);
}

/** Some emoji, such as the one for information, count as letters or digits. */
const LEADING_SIGNS =
  /^(?:\d\ufe0f?\u20e3|[^\p{L}\p{N}]|\p{Extended_Pictographic})+/u;

/** A label from its first letter or digit on, as people type it. */
export function withoutSigns(label: string): string {
  return label.replace(LEADING_SIGNS, "");
}
