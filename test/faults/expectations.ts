import { expect } from "vitest";
import type { faultRun } from "./run.ts";

/** The promise was kept, and the run put it to the test. */
export function expectPromiseKept(report: Awaited<ReturnType<typeof faultRun>>, faults: number): void {
  expect(report.violations).toEqual([]);
  expect(report.done + report.unknown).toBe(report.requests);
  expect(report.done).toBeGreaterThan(report.requests / 2);
  expect(report.collectedAgain).toBeGreaterThanOrEqual(report.requests);
  expect(report.followUps).toBeGreaterThan(0);
  expect(report.chunked).toBeGreaterThan(0);
  expect(report.inFlight.filter((open) => open > 0)).toHaveLength(faults);
}
