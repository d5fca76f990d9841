// `deno task` catches SIGTSTP and goes on waiting. If we stopped under it, no shell
// would take the terminal back.

/** Whether the environment is one that `deno task` gives to what it starts. */
export function namesDenoTask(variable: (name: string) => string): boolean {
  // Under npx or npm this names npm, which does stop, so the shell comes back.
  return variable("npm_config_user_agent").startsWith("deno/");
}
