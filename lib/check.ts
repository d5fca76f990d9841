import { InvalidValueError } from "./errors.ts";

/** An error that quotes a bad value and says what would do instead. */
export function invalid(
  name: string,
  value: unknown,
  expected: string,
): InvalidValueError {
  const quoted = Deno.inspect(value, { depth: 0, breakLength: Infinity });
  return new InvalidValueError(
    `Cannot use ${quoted} as ${name}: expected ${expected}`,
  );
}

/** The message of whatever was thrown. */
export function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function checkInteger(
  name: string,
  value: unknown,
  min: number,
  max = Infinity,
): number {
  const isWhole = Number.isInteger(value) || value === Infinity;
  if (typeof value === "number" && isWhole && value >= min && value <= max) {
    return value;
  }
  const range = max === Infinity ? `${min} up` : `${min} to ${max}`;
  throw invalid(name, value, `a whole number from ${range}`);
}

export function checkMilliseconds(name: string, value: unknown): number {
  if (typeof value === "number" && value >= 0) return value;
  throw invalid(name, value, "a number of milliseconds, 0 or more");
}

/** The entry of `table` that an option names. */
export function lookUp<T>(
  name: string,
  key: string,
  table: Readonly<Record<string, T>>,
): T {
  if (Object.hasOwn(table, key)) return table[key];
  throw invalid(name, key, `one of ${Object.keys(table).join(", ")}`);
}

/** Checks the type of each of these options that is given. */
export function checkTypes<Options extends object>(
  options: Options,
  types: { [Name in keyof Options]?: "string" | "boolean" | "function" },
): void {
  for (const [name, type] of Object.entries(types)) {
    const value = options[name as keyof Options];
    if (value === undefined || type === typeof value) continue;
    throw invalid(
      name,
      value,
      type === "boolean" ? "true or false" : `a ${type}`,
    );
  }
}

/** `rest` is what follows the message in a right call of the function `name`. */
export function checkMessage(
  name: string,
  message: unknown,
  rest = "{ … }",
): void {
  if (typeof message === "string") return;
  // Other libraries take it among the options, which may hold a secret too.
  const isObject = Object(message) === message;
  const meant = isObject && (message as { message?: unknown }).message;
  throw new InvalidValueError(
    `Cannot use ${isObject ? "an object" : String(message)} as the message: ` +
      `expected a string, as in ${name}(${
        Deno.inspect(typeof meant === "string" ? meant : "Message")
      }, ${rest})`,
  );
}
