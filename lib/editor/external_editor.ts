// Edits the line in the person's own editor, using only permissions already granted.

import { decodeLeniently } from "../utf8.ts";
import { grantedVariable, IS_WINDOWS, isGranted } from "../runtime.ts";
import { toUtf8 } from "./history/format.ts";

function need(permission: Deno.PermissionDescriptor): void {
  if (isGranted(permission)) return;
  throw new Error(`the program was run without --allow-${permission.name}`);
}

/** The program and its arguments, which the file's name will follow. */
function editorCommand(): string[] {
  const visual = grantedVariable("VISUAL");
  if (!visual) need({ name: "env", variable: "EDITOR" });
  const editor = visual || grantedVariable("EDITOR") ||
    (IS_WINDOWS ? "notepad" : "vi");
  if (!IS_WINDOWS && isGranted({ name: "run", command: "sh" })) {
    // The answer may be captured from stdout, where the editor must not draw.
    const output = Deno.stdout.isTerminal() ? "" : " >&2";
    return ["sh", "-c", `${editor} "$@"${output}`, "sh"];
  }
  const words = [...editor.matchAll(/"([^"]*)"|'([^']*)'|\S+/g)]
    .map(([word, double, single]) => double ?? single ?? word);
  need({ name: "run", command: words[0] });
  return words;
}

/**
 * Gives the text that the person saved, or throws an error that says why there
 * is none.
 */
export async function editExternally(
  text: string,
  handOver: <T>(action: () => Promise<T>) => Promise<T>,
): Promise<string> {
  const [program, ...args] = editorCommand();
  const dir = grantedVariable(IS_WINDOWS ? "TEMP" : "TMPDIR") || "/tmp";
  need({ name: "read", path: dir });
  need({ name: "write", path: dir });
  // A folder that only we can open hides the editor's backups too.
  const folder = Deno.makeTempDirSync({ dir, prefix: "line-" });
  try {
    const path = `${folder}/line.txt`;
    Deno.writeTextFileSync(path, `${text}\n`, { mode: 0o600 });
    const { success, code } = await handOver(() =>
      new Deno.Command(program, { args: [...args, path] }).spawn().status
    );
    if (!success) throw new Error(`the editor ended with status ${code}`);
    return decodeLeniently(toUtf8(Deno.readFileSync(path)))
      .replace(/\r\n?/g, "\n").replace(/\n+$/, "");
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}
