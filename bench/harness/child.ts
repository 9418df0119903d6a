// A long-lived process that takes orders, one at a time. The other end is sides/serve.mjs or peers/spade_side.py.
import { once } from "node:events";
import { createInterface } from "node:readline";
import { daemon } from "../../test/servers/daemon.ts";

const CALL_TIMEOUT_MS = 240_000;
const EXIT_TIMEOUT_MS = 30_000;

export interface Child {
  call<T = void>(order: string, options?: object): Promise<T>;
  /** Lets it exit by itself, so that it can write its profile. */
  end(): Promise<void>;
}

export function startChild(name: string, command: string[], cwd: string, env: Record<string, string>): Child {
  const { child } = daemon(command, cwd, env);
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const closed = once(child, "close").catch(() => {});
  child.stderr.on("data", (text) => process.stderr.write(text));

  async function within<T>(timeoutMs: number, waiting: Promise<T>): Promise<T> {
    const timer = setTimeout(() => child.kill("SIGKILL"), timeoutMs);
    return waiting.finally(() => clearTimeout(timer));
  }

  return {
    async call(order, options = {}) {
      child.stdin.write(`${JSON.stringify({ order, options })}\n`);
      const line = await within(CALL_TIMEOUT_MS, lines.next());
      if (line.done) throw new Error(`${name} ${child.killed ? "hung" : "ended"} during "${order}".`);
      const { value, error } = JSON.parse(line.value);
      if (error !== undefined) throw new Error(`${name}: ${error}`);
      return value;
    },
    async end() {
      child.stdin.end();
      await within(EXIT_TIMEOUT_MS, closed);
    },
  };
}
