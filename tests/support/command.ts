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

/** Starts a shell script as the leader of a new session. */
export function startSession(script, options) {
  // `detached` forks all the memory of all the tests, which costs more than a child.
  const command = Deno.build.os === "linux"
    ? new Deno.Command("setsid", { args: ["sh", "-c", script], ...options })
    : new Deno.Command("sh", {
      args: ["-c", script],
      detached: true,
      ...options,
    });
  return command.spawn();
}

/** The folder of Deno's own binary for a target, fetched from npm. */
export function denoFromNpm(target, version) {
  const cwd = Deno.makeTempDirSync({ prefix: "ttykit-deno-" });
  addEventListener("unload", () => Deno.removeSync(cwd, { recursive: true }));
  const tarball = output("npm", [
    "pack",
    "--silent",
    `@deno/${target}@${version}`,
  ], { cwd });
  output("tar", ["xzf", tarball.trim()], { cwd });
  output("chmod", ["-R", "+x", "package"], { cwd });
  return `${cwd}/package`;
}
