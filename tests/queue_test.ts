import { assertEquals } from "@std/assert";
import { Queue } from "../lib/queue.ts";
import { randomFrom } from "./support/random_form.ts";

Deno.test("a queue does what an array would", () => {
  const random = randomFrom(1);
  const queue = new Queue();
  const array = [];
  for (let item = 0; item < 5000; item += 3) {
    const at = random(array.length + 1);
    const items = [item, item + 1, item + 2].slice(random(4));
    const changes = [
      () => items.forEach((each) => (queue.push(each), array.push(each))),
      () => (queue.unshift(items), array.unshift(...items)),
      () => (queue.removeAt(at), array.splice(at, 1)),
      ...Array(3).fill(() => assertEquals(queue.shift(), array.shift())),
    ];
    changes[random(changes.length)]();
    assertEquals(
      Array.from({ length: queue.length }, (_, index) => queue.at(index)),
      array,
    );
    assertEquals(queue.lastIndexOf(item - 3), array.lastIndexOf(item - 3));
  }
});
