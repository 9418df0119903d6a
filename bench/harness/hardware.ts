import { closeSync, fsyncSync, mkdtempSync, openSync, rmSync, writeSync } from "node:fs";
import { availableParallelism, cpus, loadavg, tmpdir, totalmem, type } from "node:os";
import { join } from "node:path";
import { median } from "./rows.ts";

/** Of the disk that the stores go on. It bounds every case that commits one write at a time. */
function syncMs(): number {
  const folder = mkdtempSync(join(tmpdir(), "threadbus-bench-"));
  const file = openSync(join(folder, "probe"), "w");
  const times = Array.from({ length: 51 }, () => {
    const began = performance.now();
    writeSync(file, Buffer.alloc(4096));
    fsyncSync(file);
    return performance.now() - began;
  });
  closeSync(file);
  rmSync(folder, { recursive: true });
  return median(times);
}

export function hardware(): string {
  const machine = `${availableParallelism()} cores of ${cpus()[0]?.model.trim()}, ${Math.round(totalmem() / 2 ** 30)} GiB`;
  const state = `A synced write takes ${syncMs().toFixed(2)} ms. Load at the start: ${loadavg()[0]?.toFixed(1)}.`;
  return `${machine}, ${type()}, Node ${process.versions.node}. ${state}`;
}
