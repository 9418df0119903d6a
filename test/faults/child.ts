// A program in a child process, which can be killed and started again. It ends when this process does.
import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));

export class Child<Config> {
  /** The processes that were killed or paused. */
  readonly struck: number[] = [];
  /** What processes that ended unasked had printed. */
  readonly crashes: string[] = [];
  readonly #program: URL;
  readonly #config: () => Config;
  #process: ChildProcess | undefined;

  /** The program gets what `config` returns at each start, as JSON in its first argument. */
  constructor(program: URL, config: () => Config) {
    this.#program = program;
    this.#config = config;
  }

  get pid(): number | undefined {
    return this.#process?.pid;
  }

  start(): this {
    const child = fork(this.#program, [JSON.stringify(this.#config())], {
      cwd: ROOT,
      execArgv: ["--import", "tsx"],
      stdio: ["ignore", "ignore", "pipe", "ipc"],
    });
    let printed = "";
    child.stderr?.on("data", (text) => {
      printed = (printed + text).slice(-2000);
      if (process.env.THREADBUS_LOG !== "silent") process.stderr.write(text);
    });
    child.on("close", (code, signal) => {
      if (this.#process !== child) return;
      this.#process = undefined;
      this.crashes.push(`a process ended with ${code ?? signal}: ${printed}`);
    });
    this.#process = child;
    return this;
  }

  /** A process that is down misses the message. */
  tell(message: object): void {
    this.#process?.send(message, () => {});
  }

  /** Returns a function that lets the process go on. */
  pause(): () => void {
    const child = this.#process;
    if (child?.pid) this.struck.push(child.pid);
    child?.kill("SIGSTOP");
    return () => void child?.kill("SIGCONT");
  }

  async kill(): Promise<void> {
    const child = this.#process;
    if (!child?.pid) return;
    this.#process = undefined;
    this.struck.push(child.pid);
    child.kill("SIGKILL");
    await once(child, "close");
  }
}
