// A workflow's SQLite queries run in child processes. The driver cannot interrupt a statement, and neither can the end
// of a thread, so killing a process is the one way to stop a slow one. SQLite undoes what that process had begun.
import { type ChildProcess, spawn } from "node:child_process";
import { createRequire } from "node:module";
import { abortable, type Deferred, deferred, throwIfAborted } from "@threadbus/core";
import { type Executed, refusal } from "./transaction.ts";

const MAX_PROCESSES = 8;
const IDLE_MS = 10_000;

/**
 * The child's whole program, as text so that it survives any bundler. Its argument is the driver's path.
 * It lives exactly as long as its parent lets it: a thread waits for the end of standard input, even during a query.
 */
const PROGRAM = `
  const watch = 'require("node:fs").readFileSync(0); process.kill(process.pid, "SIGKILL")';
  new (require("node:worker_threads").Worker)(watch, { eval: true, execArgv: [] });
  for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => {});
  const { DatabaseSync } = require(process.argv[1]);
  let database;
  const changed = () => database.prepare("SELECT total_changes() AS count").get().count;
  const methods = {
    open(path, begin) {
      database = new DatabaseSync(path);
      database.exec(begin);
    },
    execute(text, values, maxRows) {
      const [before, statement] = [changed(), database.prepare(text)];
      statement.setReadBigInts(true);
      const rows = statement.columns().length > 0 ? [] : undefined;
      if (!rows) statement.run(...values);
      else for (const row of statement.iterate(...values)) if (rows.push(row) > maxRows) break;
      return { rows, changes: changed() - before };
    },
    close() {
      if (database.isTransaction) database.exec("ROLLBACK");
      database.close();
    },
  };
  process.on("message", ([method, values]) => {
    try {
      process.send({ result: methods[method](...values) });
    } catch (error) {
      process.send({ error: error.message });
    }
  });`;

interface Methods {
  open(path: string, begin: string): undefined;
  execute(text: string, values: unknown[], maxRows: number): Executed;
  close(): undefined;
}

export class SqliteProcess {
  static readonly #idle = new Set<SqliteProcess>();
  /** Those who wait for a process, in order. */
  static readonly #waiting = new Set<() => void>();
  static #count = 0;

  readonly #child: ChildProcess;
  readonly #ended = deferred<void>();
  #answer: Deferred<unknown> | undefined;
  #idleTimer: NodeJS.Timeout | undefined;

  /** An idle process, or a new one. While all are busy it waits, which their own time limits bound. */
  static async take(signal: AbortSignal): Promise<SqliteProcess> {
    throwIfAborted(signal);
    const taken = deferred<SqliteProcess>();
    const serve = (): void => {
      const [idle] = SqliteProcess.#idle;
      try {
        taken.resolve(idle ? idle.#wake() : new SqliteProcess());
      } catch (error) {
        taken.reject(error);
      }
    };
    SqliteProcess.#waiting.add(serve);
    SqliteProcess.#serveWaiting();
    return abortable(taken.promise, signal).catch((error: unknown) => {
      if (!SqliteProcess.#waiting.delete(serve))
        taken.promise.then(
          (late) => late.#rest(),
          () => {},
        );
      throw error;
    });
  }

  static #serveWaiting(): void {
    for (const serve of SqliteProcess.#waiting) {
      if (SqliteProcess.#idle.size === 0 && SqliteProcess.#count >= MAX_PROCESSES) return;
      SqliteProcess.#waiting.delete(serve);
      serve();
    }
  }

  private constructor() {
    const driver = createRequire(import.meta.url).resolve("@photostructure/sqlite");
    // The driver closes a file only when its statements are collected, which a small young heap brings about sooner.
    this.#child = spawn(process.execPath, ["--max-semi-space-size=1", "--eval", PROGRAM, driver], {
      stdio: ["pipe", "ignore", "ignore", "ipc"],
      serialization: "advanced",
      // The main program's loaders and debugger are not for this one.
      env: { ...process.env, NODE_OPTIONS: "" },
      windowsHide: true,
    });
    SqliteProcess.#count++;
    this.#child.on("message", ({ result, error }: { result?: unknown; error?: string }) => {
      if (error === undefined) this.#answer?.resolve(result);
      else this.#answer?.reject(refusal(error));
      this.#answer = undefined;
    });
    this.#child.on("error", (error) => this.#answer?.reject(error));
    this.#child.on("close", (code, signal) => {
      this.#answer?.reject(new Error(`its process ended with ${signal ?? `the code ${code}`}`));
      this.#wake();
      this.#ended.resolve();
      SqliteProcess.#count--;
      SqliteProcess.#serveWaiting();
    });
  }

  /** One call at a time. */
  call<Method extends keyof Methods>(
    method: Method,
    ...values: Parameters<Methods[Method]>
  ): Promise<ReturnType<Methods[Method]>> {
    this.#answer = deferred();
    this.#child.send([method, values]);
    return this.#answer.promise as Promise<ReturnType<Methods[Method]>>;
  }

  /** Closes the database and frees the process for another. One that is still at work is killed. */
  async release(): Promise<void> {
    const closed =
      !this.#answer &&
      (await this.call("close").then(
        () => true,
        () => false,
      ));
    if (closed) return this.#rest();
    this.#child.kill("SIGKILL");
    await this.#ended.promise;
  }

  /** An idle process does not keep its parent alive. */
  #rest(): void {
    this.#child.unref();
    this.#child.channel?.unref();
    this.#idleTimer = setTimeout(() => this.#wake().#child.kill("SIGKILL"), IDLE_MS).unref();
    SqliteProcess.#idle.add(this);
    SqliteProcess.#serveWaiting();
  }

  #wake(): this {
    SqliteProcess.#idle.delete(this);
    clearTimeout(this.#idleTimer);
    this.#child.ref();
    return this;
  }
}
