// Indexing, parsing and local models hold the processor for long, so each runs in a thread beside the agents.
import { Worker } from "node:worker_threads";
import { abortable, after, type Deferred, deferred, messageOf, ThreadbusError, throwIfAborted } from "@threadbus/core";
import type { Answer, Call, Services } from "./worker.ts";

type Arguments<F> = F extends (...args: infer A) => unknown ? A : never;
type Result<F> = F extends (...args: never[]) => infer R ? Awaited<R> : never;

export interface ThreadOptions {
  /** Ends a thread that keeps no state after this long without work. */
  idleMs?: number;
  /** Ends the thread when its heap outgrows this, which spares the process. */
  maxHeapMb?: number;
}

/** One service of worker.ts. Its thread starts at the first call, and keeps the process alive only while it works. */
export class Thread<Name extends keyof Services> {
  readonly #service: Name;
  readonly #options: ThreadOptions;
  readonly #waiting = new Map<number, Deferred<unknown>>();
  #worker: Worker | undefined;
  #idle: NodeJS.Timeout | undefined;
  #calls = 0;

  constructor(service: Name, options: ThreadOptions = {}) {
    this.#service = service;
    this.#options = options;
  }

  /** Past `timeoutMs` the thread is ended, since nothing else stops code that never returns. */
  async call<Method extends keyof Services[Name] & string>(
    method: Method,
    args: Arguments<Services[Name][Method]>,
    { signal, timeoutMs }: { signal?: AbortSignal | undefined; timeoutMs?: number } = {},
  ): Promise<Result<Services[Name][Method]>> {
    throwIfAborted(signal);
    const worker = this.#worker ?? this.#start();
    const id = this.#calls++;
    worker.postMessage({ id, method, args } satisfies Call);
    const answer = deferred<unknown>();
    this.#waiting.set(id, answer);
    clearTimeout(this.#idle);
    worker.ref();
    const late = () => this.#end(worker, new ThreadbusError("timeout", `It took more than ${timeoutMs} ms.`));
    const outcome = timeoutMs ? answer.promise.finally(after(timeoutMs, late)) : answer.promise;
    return abortable(outcome as Promise<Result<Services[Name][Method]>>, signal);
  }

  /** Ends the thread and fails the calls that wait on it. A later call starts another. */
  stop(): void {
    if (this.#worker)
      this.#end(this.#worker, new ThreadbusError("stopped", `The ${this.#service} thread was stopped.`));
  }

  #start(): Worker {
    // Beside this file there is a loader of that name, and beside the bundle the built worker.
    const worker = new Worker(new URL("./knowledge-worker.js", import.meta.url), {
      workerData: this.#service,
      execArgv: [], // Some flags of the main program, such as --input-type, keep a thread from starting.
      resourceLimits: { maxOldGenerationSizeMb: this.#options.maxHeapMb },
    });
    const died = (cause: unknown): void => {
      const message = `The ${this.#service} thread ended (${messageOf(cause)}). Check the memory that is free.`;
      this.#end(worker, new ThreadbusError("store_failed", message, { cause }));
    };
    worker.on("error", died).on("exit", (code) => died(`exit code ${code}`));
    worker.on("message", ({ id, result, error }: Answer) => {
      const answer = this.#waiting.get(id);
      if (error) answer?.reject(new ThreadbusError(error.code, error.message, { cause: error.cause }));
      else answer?.resolve(result);
      if (!this.#waiting.delete(id) || this.#waiting.size > 0) return;
      worker.unref();
      if (this.#options.idleMs) this.#idle = setTimeout(() => this.stop(), this.#options.idleMs).unref();
    });
    this.#worker = worker;
    return worker;
  }

  #end(worker: Worker, reason: ThreadbusError): void {
    if (this.#worker !== worker) return;
    this.#worker = undefined;
    for (const answer of this.#waiting.values()) answer.reject(reason);
    this.#waiting.clear();
    void worker.terminate();
  }
}
