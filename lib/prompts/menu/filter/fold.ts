/** Letters that people type for one another, though Unicode keeps them apart. */
const ALIKE: Readonly<Record<string, string>> = {
  ß: "ss",
  æ: "ae",
  œ: "oe",
  ø: "o",
  ł: "l",
  đ: "d",
  ħ: "h",
  ı: "i",
  ς: "σ",
};

const UNTYPED = /[\p{M}&&\p{Diacritic}]/gv;

/** Text without case, accents, or other differences that people do not type. */
export function fold(text: string): string {
  // `toLowerCase` would make a copy, which in a long list is most of the memory.
  if (/^[ -@[-~]*$/.test(text)) return text;
  if (/^[ -~]*$/.test(text)) return text.toLowerCase();
  return text.normalize("NFKD").toLowerCase()
    .replace(UNTYPED, "")
    .replace(/[^ -~]/g, (letter) => ALIKE[letter] ?? letter);
}
