import { eastAsianWidth } from "npm:get-east-asian-width@1.7.0";
import { assertEquals } from "@std/assert";
import { graphemeWidth } from "../../lib/screen/width.ts";

Deno.test("every character that takes room is as wide as Unicode's data says", () => {
  const wrong = [];
  for (let code = 0xa0; code < 0x40000; code++) {
    const character = String.fromCodePoint(code);
    const width = graphemeWidth(character);
    if (width === 0 || /\p{Cn}/u.test(character)) continue;
    if (width !== eastAsianWidth(code)) wrong.push(code.toString(16));
  }
  assertEquals(wrong, []);
});
