import { assertEquals } from "@std/assert";
import { isOneCellEach } from "../../lib/screen/graphemes.ts";

Deno.test("no symbol on the quick path joins its neighbour or takes no room", () => {
  const segmenter = new Intl.Segmenter();
  const wrong = Array.from(
    { length: 0x10000 },
    (_, code) => String.fromCharCode(code),
  ).filter(isOneCellEach).filter((symbol) =>
    /[\p{M}\p{Cf}]/u.test(symbol) ||
    [...segmenter.segment(`a${symbol}${symbol}a`)].length !== 4
  );
  assertEquals(wrong, []);
});
