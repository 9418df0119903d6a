// State holds keys, passwords and documents, which must not end up in a repository.
import { mkdir, writeFile } from "node:fs/promises";
import { join, resolve, sep } from "node:path";
import { codeOf, ThreadbusError } from "@threadbus/core";

const STATE_FOLDER = ".threadbus";

/** Makes a folder that only its owner can read, and that git leaves out. One that exists is left as it is. */
export async function privateFolder(folder: string): Promise<void> {
  await writing(folder, async () => {
    if (await mkdir(folder, { recursive: true, mode: 0o700 })) await writeFile(join(folder, ".gitignore"), "*\n");
  });
}

/** Runs `write`. If it fails, the error names `path` and a remedy. */
export async function writing<T>(path: string, write: () => Promise<T>): Promise<T> {
  try {
    return await write();
  } catch (cause) {
    const message = `${path} cannot be written (${codeOf(cause)}). Check the path and its permissions.`;
    throw new ThreadbusError("store_failed", message, { cause });
  }
}

/** To be called before a command writes to `path`, which by default is in the state folder. */
export async function prepareState(path: string): Promise<void> {
  if (!resolve(path).startsWith(resolve(STATE_FOLDER) + sep)) return;
  // What cannot be written is reported by the store, with its remedy.
  await privateFolder(STATE_FOLDER).catch(() => undefined);
}
