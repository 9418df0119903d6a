import { createInterface } from "node:readline";
import type { Readable, Writable } from "node:stream";
import { Agent, type AgentOptions, callSafely, type Delta, type Message } from "@threadbus/bus";
import {
  abortError,
  after,
  messageOf,
  newId,
  parseJid,
  positive,
  printable,
  ThreadbusError,
  throwIfAborted,
} from "@threadbus/core";

const MAX_UNREAD = 1000;

export interface ChatAgentOptions extends AgentOptions {
  /** The agent to talk to. */
  targetAgentJid: string;
  /** The one thread that all its messages use. Default: a new one. */
  thread?: string;
  /** How long each answer may take. Default 10 minutes, which leaves time to ask a person. */
  timeoutMs?: number;
  /** Shows each message that arrives. `runInteractive` prints them itself unless this is given. */
  displayCallback?(text: string, sender: string): unknown;
  /** Called as each message goes out. */
  onMessageSent?(text: string, recipient: string): unknown;
  /** Called for each message that arrives. */
  onMessageReceived?(text: string, sender: string): unknown;
  /** Called for each piece of an answer that is streamed. */
  onDelta?(delta: Delta): unknown;
}

export interface InteractiveOptions {
  /** Default `> `. */
  prompt?: string;
  /** Default `exit`. The end of the input, or Ctrl-C while no answer is awaited, ends the chat too. */
  exitCommand?: string;
  /** Default: standard input. */
  input?: Readable;
  /** Default: standard output. */
  output?: Writable;
  /** Where failures are written. Default: standard error. */
  errors?: Writable;
  signal?: AbortSignal;
}

type Response = { message: Message } | { error: unknown };

/** A person's side of one conversation with an agent. */
export class ChatAgent extends Agent {
  /** The thread of all its messages. */
  readonly thread: string;
  readonly #options: ChatAgentOptions;
  readonly #target: string;
  readonly #unread: Response[] = [];
  /** The calls of `waitForResponse` that found nothing unread, oldest first. */
  readonly #waiting = new Set<(response: Response) => void>();
  readonly #timeoutMs: number;
  #outstanding = 0;
  /** Prints a message that nobody asked for, during `runInteractive`. */
  #interject: ((message: Message) => void) | undefined;

  constructor(options: ChatAgentOptions) {
    super(options);
    this.#options = options;
    this.#target = parseJid(options.targetAgentJid).full;
    this.#timeoutMs = positive("timeoutMs", options.timeoutMs ?? 600_000);
    this.thread = options.thread ?? newId();
    // An answer that was routed through other agents comes as a message of its own.
    const template = (message: Message): boolean => message.kind === "inform" || message.origin !== "threadbus";
    const take = (message: Message): void => {
      this.#received(message);
      if (this.#interject) this.#interject(message);
      else this.#queue({ message });
    };
    this.onRequest(take, { template, idempotent: true });
  }

  /** Whether a message that it sent is still unanswered. */
  get isWaitingResponse(): boolean {
    return this.#outstanding > 0;
  }

  /** Sends a message without waiting. Its answer goes to the callbacks, and to `waitForResponse`. */
  sendMessage(text: string, { signal }: { signal?: AbortSignal } = {}): void {
    this.#ask(text, signal).then(
      (message) => this.#queue({ message }),
      (error: unknown) => this.#queue({ error }),
    );
  }

  /** The oldest answer that has not been collected. It rejects if that request failed, or after `timeoutMs`. */
  async waitForResponse(options: { timeoutMs?: number; signal?: AbortSignal } = {}): Promise<Message> {
    const { timeoutMs = this.#timeoutMs, signal } = options;
    throwIfAborted(signal);
    const response = this.#unread.shift() ?? (await this.#next(timeoutMs, signal));
    if ("error" in response) throw response.error;
    return response.message;
  }

  /** Chats line by line, on the terminal by default. Ctrl-C cancels the request that is being answered. */
  async runInteractive(options: InteractiveOptions = {}): Promise<void> {
    const {
      input = process.stdin,
      output = process.stdout,
      errors = process.stderr,
      exitCommand = "exit",
      signal,
    } = options;
    const terminal = "isTTY" in input && input.isTTY === true;
    const lines = createInterface({
      input,
      output: terminal ? output : undefined,
      prompt: options.prompt ?? "> ",
      signal,
    });
    const print = this.#options.displayCallback ? () => {} : (text: string) => void output.write(printable(text));
    let asking: AbortController | undefined;
    let closed = false;
    const prompt = (): void => void (closed || lines.prompt());
    lines.on("SIGINT", () => (asking ? asking.abort() : lines.close())).on("close", () => (closed = true));
    this.#interject = ({ sender, body }) => print(`${sender}: ${body}\n`);
    try {
      prompt();
      for await (const line of lines) {
        if (line.trim() === exitCommand) break;
        asking = new AbortController();
        const either = signal ? AbortSignal.any([signal, asking.signal]) : asking.signal;
        if (line.trim())
          await this.#exchange(line, print, terminal, either).catch((error) =>
            errors.write(`${printable(messageOf(error))}\n`),
          );
        asking = undefined;
        prompt();
      }
    } finally {
      this.#interject = undefined;
      lines.close();
    }
  }

  /** Printed text cannot be taken back, so an answer that starts again does so on a new line. */
  async #exchange(text: string, print: (text: string) => void, streams: boolean, signal: AbortSignal): Promise<void> {
    let shown = { attempt: 0, text: "" };
    const show = (delta: Delta): void => {
      if (delta.attempt !== shown.attempt && shown.text) print("\n");
      shown = { attempt: delta.attempt, text: (delta.attempt === shown.attempt ? shown.text : "") + delta.text };
      print(delta.text);
    };
    try {
      const { body } = await this.#ask(text, signal, streams ? show : undefined);
      if (body !== shown.text.trimEnd())
        print(body.startsWith(shown.text) ? body.slice(shown.text.length) : `\n${body}`);
      print("\n");
    } catch (error) {
      if (shown.text) print("\n");
      throw error;
    }
  }

  async #ask(text: string, signal: AbortSignal | undefined, show?: (delta: Delta) => void): Promise<Message> {
    const { onMessageSent, onDelta } = this.#options;
    const listen = (delta: Delta): unknown => {
      show?.(delta);
      return onDelta?.(delta);
    };
    this.#outstanding++;
    try {
      const options = { thread: this.thread, timeoutMs: this.#timeoutMs, signal, onDelta: (show ?? onDelta) && listen };
      const reply = this.request(this.#target, text, options);
      callSafely(() => onMessageSent?.(text, this.#target), this.report);
      const message = await reply;
      this.#received(message);
      return message;
    } finally {
      this.#outstanding--;
    }
  }

  #received({ body, sender }: Message): void {
    const { displayCallback, onMessageReceived } = this.#options;
    for (const callback of [displayCallback, onMessageReceived])
      callSafely(() => callback?.(body, sender), this.report);
  }

  #next(timeoutMs: number, signal: AbortSignal | undefined): Promise<Response> {
    return new Promise((resolve) => {
      const settle = (response: Response): void => {
        this.#waiting.delete(settle);
        signal?.removeEventListener("abort", cancel);
        disarm();
        resolve(response);
      };
      const cancel = (): void => signal && settle({ error: abortError(signal) });
      const late = `No answer came within ${timeoutMs} ms. It may still; wait again.`;
      const disarm = after(timeoutMs, () => settle({ error: new ThreadbusError("timeout", late) }));
      signal?.addEventListener("abort", cancel);
      this.#waiting.add(settle);
    });
  }

  #queue(response: Response): void {
    const [first] = this.#waiting;
    if (first) first(response);
    else if (this.#unread.push(response) > MAX_UNREAD) this.#unread.shift();
  }
}
