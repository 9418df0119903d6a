// One run of a workflow: what its graphs and nodes share.
import { setMaxListeners } from "node:events";
import { setImmediate } from "node:timers/promises";
import { type Json, type Logger, messageOf, ThreadbusError } from "@threadbus/core";
import type { RunError, SuccessPolicy, WorkflowRunOptions } from "../options.ts";
import type { WorkflowAnswer } from "../services.ts";
import type { RunScope } from "./node.ts";
import { type Entry, RunRecord, type Safety } from "./record.ts";
import type { Secrets } from "./secrets.ts";

/** Nodes that never wait would otherwise keep the process from all else. */
const BREATHE_EVERY_STEPS = 256;

export interface RunSettings extends Pick<WorkflowRunOptions, "journal" | "onNode"> {
  id: string;
  services: Record<string, unknown>;
  secrets: Secrets;
  maxSteps: number;
  policy: SuccessPolicy;
  logger: Logger;
  earlier: Record<string, Entry> | undefined;
  answers: Map<string, WorkflowAnswer>;
}

export class Run implements RunScope {
  readonly settings: RunSettings;
  readonly record: RunRecord;
  /** Set before the first node, since a resumed run has the id that it began with. */
  id: string;
  #controller: AbortController | undefined;
  #kept: Map<string, { opened: Promise<unknown>; close(): Promise<unknown> }> | undefined;
  #steps = 0;
  #breathedAt = 0;

  constructor(settings: RunSettings) {
    this.settings = settings;
    this.id = settings.id;
    this.record = new RunRecord(settings.id, settings.journal, settings.secrets, settings.earlier);
  }

  get services(): Record<string, unknown> {
    return this.settings.services;
  }

  get secrets(): Secrets {
    return this.settings.secrets;
  }

  get answers(): Map<string, WorkflowAnswer> {
    return this.settings.answers;
  }

  get signal(): AbortSignal {
    return this.#control().signal;
  }

  abort(reason: unknown): void {
    this.#control().abort(reason);
  }

  throwIfAborted(): void {
    this.#controller?.signal.throwIfAborted();
  }

  step<T extends Json>(name: string, safety: Safety, work: (key: string) => T | Promise<T>): Promise<T> {
    return this.record.step(name, safety, work);
  }

  async pin<T extends Json>(name: string, work: () => T | Promise<T>): Promise<T> {
    const value = await this.record.step(name, "pure", work);
    await this.record.settle();
    return value;
  }

  /** Counts steps against the limit, and tells whether they may run. */
  admit(steps: number): boolean {
    this.#steps += steps;
    return this.#steps <= this.settings.maxSteps;
  }

  /** Something to wait for, now and then. */
  breathe(): Promise<unknown> | undefined {
    if (this.#steps - this.#breathedAt < BREATHE_EVERY_STEPS) return undefined;
    this.#breathedAt = this.#steps;
    return Promise.all([this.record.settle(), setImmediate()]);
  }

  errorOf(thrown: unknown): RunError {
    const message = this.secrets.redact(messageOf(thrown));
    return thrown instanceof ThreadbusError ? { message, code: thrown.code } : { message };
  }

  keep<T>(key: string, open: () => Promise<T>, close?: (kept: T) => unknown): Promise<T> {
    this.#kept ??= new Map();
    let opened = this.#kept.get(key)?.opened as Promise<T> | undefined;
    if (!opened) {
      const opening = open();
      opening.catch(() => this.#kept?.delete(key));
      this.#kept.set(key, { opened: opening, close: () => opening.then(close) });
      opened = opening;
    }
    return opened;
  }

  async close(): Promise<void> {
    if (this.#kept) await Promise.allSettled(Array.from(this.#kept.values(), (kept) => kept.close()));
  }

  /** Made on demand: it costs more than a short run does. */
  #control(): AbortController {
    if (!this.#controller) {
      this.#controller = new AbortController();
      setMaxListeners(0, this.#controller.signal);
    }
    return this.#controller;
  }
}
