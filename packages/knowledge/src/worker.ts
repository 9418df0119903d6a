// The far side of thread.ts. It is an entry of the bundle, under the name knowledge-worker.js.
import { parentPort, workerData } from "node:worker_threads";
import { type ErrorCode, messageOf, ThreadbusError } from "@threadbus/core";

const SERVICES = {
  index: async () => (await import("./embedded/service.ts")).service,
  model: async () => (await import("./local-model.ts")).service,
  reader: async () => (await import("./ingest/formats.ts")).service,
};

export type Services = { [Name in keyof typeof SERVICES]: Awaited<ReturnType<(typeof SERVICES)[Name]>> };

export interface Call {
  id: number;
  method: string;
  args: unknown[];
}

export interface Answer {
  id: number;
  result?: unknown;
  error?: { code: ErrorCode; message: string; cause: string | undefined };
}

const service: object = await SERVICES[workerData as keyof Services]();

parentPort?.on("message", async ({ id, method, args }: Call) => {
  try {
    parentPort?.postMessage({ id, result: await Reflect.get(service, method)(...args) } satisfies Answer);
  } catch (thrown) {
    const known = thrown instanceof ThreadbusError;
    const cause = known ? thrown.cause : thrown;
    const error = {
      code: known ? thrown.code : "store_failed",
      message: messageOf(thrown),
      cause: cause instanceof Error ? cause.stack : undefined,
    };
    parentPort?.postMessage({ id, error } satisfies Answer);
  }
});
