// A menu that one key answers. Try: drink=$(deno run menu.ts)

import { select } from "../mod.ts";

const drink = await select("Drink", [
  { label: "Coffee", value: "coffee", key: "c" },
  { label: "Tea", value: "tea", key: "t", hint: "green or black" },
  { label: "Cocoa", value: "cocoa", disabled: true },
]);
if (drink === null) Deno.exit(1);
console.log(drink);
