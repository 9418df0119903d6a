// CPU time from Linux's /proc. Unlike time on the clock, it hardly depends on what else the machine is doing.
import { readdirSync, readFileSync } from "node:fs";

/** The kernel counts in hundredths of a second. */
const TICK_MS = 10;

interface Process {
  pid: number;
  name: string;
  parent: number;
  /** With that of the children that have ended. */
  cpuMs: number;
}

function read(pid: string): Process[] {
  try {
    const [, name, rest] = /\((.*)\) (.*)/s.exec(readFileSync(`/proc/${pid}/stat`, "utf8")) ?? [];
    const fields = rest.split(" ").map(Number);
    const ticks = fields.slice(11, 15).reduce((sum, count) => sum + count);
    return [{ pid: Number(pid), name, parent: fields[1], cpuMs: ticks * TICK_MS }];
  } catch {
    // It has ended since the folder was listed.
    return [];
  }
}

/** The CPU time so far of this process's children with a PID or a program name, and of their descendants. */
export function cpuOfChildren(): (which: number | string | undefined) => number {
  const all = readdirSync("/proc").flatMap((entry) => (/^\d+$/.test(entry) ? read(entry) : []));
  const childrenOf = (pid: number): Process[] => all.filter(({ parent }) => parent === pid);
  const total = (some: Process[]): number => some.reduce((sum, one) => sum + one.cpuMs + total(childrenOf(one.pid)), 0);
  return (which) => total(childrenOf(process.pid).filter(({ pid, name }) => pid === which || name === which));
}
