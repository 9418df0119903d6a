// Unfinished runs. Each has a folder with its own store, whose lock keeps two processes from resuming it at once.
import { existsSync } from "node:fs";
import { readdir, rm, rmdir, stat } from "node:fs/promises";
import { join } from "node:path";
import { type Journal, type JsonObject, newId, ThreadbusError } from "@threadbus/core";
import { openStore, type Store, storedJournal } from "@threadbus/store";
import type { WorkflowQuestion } from "@threadbus/workflow";
import { prepareState } from "../private-folder.ts";
import type { Target } from "./target.ts";

const KEEP_MS = 30 * 24 * 3_600_000;
const RUN_ID = /^\w[\w-]{0,99}$/;

export interface Launch extends Target {
  state: JsonObject;
  model: string | undefined;
  embedder: string | undefined;
  /** Sets this run's idempotency keys apart from those of an earlier run with the same name. */
  key: string;
  waiting: WorkflowQuestion[];
}

const fileOf = (folder: string, id: string): string => join(folder, id, "run.db");

/** `--runs` and `--id` may name a folder that holds the user's own files too. */
async function discard(folder: string, id: string): Promise<void> {
  for (const ending of ["", "-wal", "-shm", "-locks"]) {
    await rm(fileOf(folder, id) + ending, { recursive: true, force: true });
  }
  await rmdir(join(folder, id)).catch(() => undefined);
}

export async function unfinishedRuns(folder: string): Promise<{ id: string; changedAt: Date }[]> {
  const runs = [];
  for (const id of await readdir(folder).catch(() => [])) {
    const status = await stat(fileOf(folder, id)).catch(() => undefined);
    if (status) runs.push({ id, changedAt: status.mtime });
  }
  return runs;
}

export class StoredRun {
  readonly id: string;
  readonly launch: Launch;
  readonly journal: Journal;
  readonly #folder: string;
  readonly #store: Store;

  static async create(folder: string, id: string, given: Omit<Launch, "key" | "waiting">): Promise<StoredRun> {
    if (!RUN_ID.test(id))
      throw new ThreadbusError("invalid_input", 'A run\'s name has up to 100 letters, digits, "_" and "-".');
    for (const run of await unfinishedRuns(folder)) {
      if (Date.now() - run.changedAt.getTime() > KEEP_MS) await discard(folder, run.id);
    }
    await prepareState(folder);
    const store = await openStore({ path: fileOf(folder, id), owner: `The run ${id}` });
    if (await store.get("launch")) {
      await store.close();
      throw new ThreadbusError("invalid_input", `The run ${id} is unfinished. Resume it, or choose another name.`);
    }
    const run = new StoredRun(folder, id, store, { ...given, key: newId(), waiting: [] }, false);
    await run.waitFor([]);
    return run;
  }

  static async open(folder: string, id: string): Promise<StoredRun> {
    if (RUN_ID.test(id) && existsSync(fileOf(folder, id))) {
      const store = await openStore({ path: fileOf(folder, id), owner: `The run ${id}` });
      const launch = await store.get<Launch>("launch");
      if (launch) return new StoredRun(folder, id, store, launch, true);
      await store.close();
    }
    throw new ThreadbusError(
      "invalid_input",
      `${folder} has no unfinished run ${id}. \`threadbus workflow resume\` lists them.`,
    );
  }

  private constructor(folder: string, id: string, store: Store, launch: Launch, resumed: boolean) {
    this.id = id;
    this.launch = launch;
    this.journal = storedJournal(store, { prefix: "step/", id: launch.key, resumed });
    this.#folder = folder;
    this.#store = store;
  }

  waitFor(waiting: WorkflowQuestion[]): Promise<void> {
    return this.#store.commit([{ put: "launch", value: { ...this.launch, waiting } }]);
  }

  close(): Promise<void> {
    return this.#store.close();
  }

  async remove(): Promise<void> {
    await this.#store.commit([{ remove: "launch" }]);
    await this.close();
    await discard(this.#folder, this.id);
  }
}
