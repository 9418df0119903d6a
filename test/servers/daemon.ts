// A server in a child process that cannot outlive this one.
import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { connect } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";

const START_TIMEOUT_MS = 90_000;
const STOP_TIMEOUT_MS = 30_000;
/** On Linux, has the system kill the child when this process dies, even by SIGKILL. */
const GUARD = existsSync("/usr/bin/setpriv") ? ["/usr/bin/setpriv", "--pdeathsig", "KILL"] : [];

export interface Daemon {
  child: ChildProcessWithoutNullStreams;
  /** Waits until the process has printed something that matches. */
  printed(pattern: RegExp): Promise<RegExpExecArray>;
  /** Waits until these ports of 127.0.0.1 take connections. */
  listening(ports: number[]): Promise<void>;
  end(kill: boolean): Promise<void>;
}

function accepts(port: number): Promise<boolean> {
  const socket = connect(port, "127.0.0.1");
  const outcome = new Promise<boolean>((resolve) => {
    socket.on("connect", () => resolve(true)).on("error", () => resolve(false));
  });
  return outcome.finally(() => socket.destroy());
}

export function daemon(command: string[], cwd: string, env: Record<string, string> = {}): Daemon {
  const [file = "", ...args] = [...GUARD, ...command];
  const child = spawn(file, args, { cwd, env: { ...process.env, ...env } });
  const killNow = (): void => void child.kill("SIGKILL");
  let output = "";
  let running = true;
  const note = (text: unknown): void => {
    output = (output + text).slice(-65_536);
  };
  child.stdout.on("data", note);
  child.stderr.on("data", note);
  child.stdin.on("error", note);
  child.on("error", note);
  process.once("exit", killNow);
  const gone = new Promise((resolve) => child.on("close", resolve)).then(() => {
    running = false;
    process.off("exit", killNow);
  });

  async function end(kill: boolean): Promise<void> {
    child.kill(kill ? "SIGKILL" : "SIGTERM");
    const timer = setTimeout(killNow, STOP_TIMEOUT_MS);
    await gone;
    clearTimeout(timer);
  }

  async function until<T>(what: string, look: () => T | Promise<T>, pauseMs: number): Promise<NonNullable<T>> {
    for (const deadline = Date.now() + START_TIMEOUT_MS; running && Date.now() < deadline; await sleep(pauseMs)) {
      const found = await look();
      if (found) return found;
    }
    await end(true);
    throw new Error(`${command[0]} did not ${what}. It printed:\n${output.slice(-4000)}`);
  }

  return {
    child,
    end,
    printed: (pattern) => until(`print ${pattern}`, () => pattern.exec(output), 2),
    async listening(ports) {
      for (const port of ports) await until(`listen on port ${port}`, () => accepts(port), 25);
    },
  };
}
