// State holds keys, passwords and documents, which must not end up in a repository.
import { mkdir, writeFile } from "node:fs/promises";
import { join, resolve, sep } from "node:path";

const STATE_FOLDER = ".threadbus";

/** Makes a folder that only its owner can read, and that git leaves out. One that exists is left as it is. */
export async function privateFolder(folder: string): Promise<void> {
  if (await mkdir(folder, { recursive: true, mode: 0o700 })) await writeFile(join(folder, ".gitignore"), "*\n");
}

/** To be called before a command writes to `path`, which by default is in the state folder. */
export async function prepareState(path: string): Promise<void> {
  if (!resolve(path).startsWith(resolve(STATE_FOLDER) + sep)) return;
  // What cannot be written is reported by the store, with its remedy.
  await privateFolder(STATE_FOLDER).catch(() => undefined);
}
