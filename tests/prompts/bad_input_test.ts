import { assert, assertRejects } from "@std/assert";
import * as ttykit from "../../mod.ts";

const { InvalidValueError } = ttykit;

Deno.test("a message that is not a string is an error that shows the right call", async () => {
  const names =
    "text number confirm password passwordBytes select multiSelect readLine";
  for (const name of names.split(" ")) {
    const { message } = await assertRejects(
      async () => await ttykit[name]({ message: "Name", answer: "hunter2" }),
      InvalidValueError,
      `${name}("Name"`,
    );
    assert(!message.includes("hunter2"));
  }
});
