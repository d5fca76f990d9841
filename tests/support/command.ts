/** Runs a program that must succeed, and gives its stdout. */
export function output(program, args, options = {}) {
  const { success, stdout, stderr } = new Deno.Command(program, {
    args,
    ...options,
  }).outputSync();
  const decoder = new TextDecoder();
  if (!success) {
    throw new Error(
      `${program} ${args.join(" ")} failed:\n${decoder.decode(stderr)}`,
    );
  }
  return decoder.decode(stdout);
}
