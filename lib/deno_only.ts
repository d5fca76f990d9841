// Each entry point imports this first, since other modules read `Deno` as they load.

if (typeof Deno === "undefined") {
  throw new Error("ttykit runs on Deno only, not on Node or Bun");
}
