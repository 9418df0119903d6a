// One node's way to its server: a time limit, retries that are safe, a circuit breaker and a cap on the reply.
import {
  after,
  backoff,
  codeOf,
  decodeText,
  type Json,
  parseJson,
  retryAfterMs,
  sleep,
  ThreadbusError,
} from "@threadbus/core";
import { CircuitBreaker } from "@threadbus/llm";
import type { Call } from "../engine/node.ts";
import { plain } from "../engine/values.ts";
import { badOption, Settings } from "../settings.ts";

const MAX_REDIRECTS = 5;
const MAX_RETRY_AFTER_MS = 60_000;
/** The request has not reached the server. */
const NOT_SENT = ["ECONNREFUSED", "ENOTFOUND", "EAI_AGAIN", "UND_ERR_CONNECT_TIMEOUT"];

export interface HttpRequest {
  url: URL;
  method: string;
  /** Sending it twice does no harm. */
  repeatable: boolean;
  body?: string;
  type?: string;
}

export type HttpResponse = { status: number; headers: Record<string, string>; body: Json };

/** `down` counts against the server; `again` allows a retry, after `waitMs` if the server named a time. */
type Failure = { error: ThreadbusError; down: boolean; again: boolean; waitMs?: number };

export class Endpoint {
  readonly #timeoutMs: number;
  readonly #retries: number;
  readonly #maxBytes: number;
  readonly #breaker: CircuitBreaker;

  constructor(settings: Settings) {
    this.#timeoutMs = settings.milliseconds("timeout_seconds") ?? 30_000;
    this.#retries = settings.count("retries", 0) ?? 2;
    this.#maxBytes = settings.count("max_bytes") ?? 8 * 2 ** 20;
    this.#breaker = new CircuitBreaker({
      failures: settings.count("failure_threshold"),
      cooldownMs: settings.milliseconds("cooldown_seconds"),
    });
  }

  async send(request: HttpRequest, call: Call): Promise<HttpResponse> {
    const { signal } = call.run;
    const headers = headersOf(request, call);
    if (this.#breaker.resting) {
      throw new ThreadbusError(
        "unreachable",
        `${request.url.host} has failed too often, so it is not called for a while.`,
      );
    }
    this.#breaker.trying();
    for (let attempt = 0; ; attempt++) {
      const outcome = await this.#attempt(request, headers, call);
      signal.throwIfAborted();
      if (!("error" in outcome)) {
        this.#breaker.succeeded();
        return outcome;
      }
      const { error, down, again, waitMs = backoff(attempt, 250, 10_000) } = outcome;
      if (again && attempt < this.#retries && waitMs <= MAX_RETRY_AFTER_MS) await sleep(waitMs, signal);
      else {
        if (down) this.#breaker.failed();
        else this.#breaker.succeeded();
        throw error;
      }
    }
  }

  async #attempt(request: HttpRequest, headers: Headers, { run }: Call): Promise<HttpResponse | Failure> {
    const { url, method, repeatable } = request;
    // The path and the query may hold secrets.
    const what = `${method} to ${url.host}`;
    const clock = new AbortController();
    const disarm = after(this.#timeoutMs, () => clock.abort());
    // A server that redirects may have done the work already.
    let redirected = false;
    try {
      const signal = AbortSignal.any([run.signal, clock.signal]);
      const response = await follow(request, headers, signal, () => (redirected = true));
      const { status } = response;
      const text = await this.#read(response, what);
      if (response.ok) {
        const body = /json/i.test(response.headers.get("content-type") ?? "") ? parseJson(text) : undefined;
        return {
          status,
          headers: Object.fromEntries(response.headers),
          body: body === undefined ? text : plain(body, `The reply to ${what}`),
        };
      }
      const told =
        status >= 300 && status < 400 ? "a redirect to another server, or too many" : text.replace(/\s+/g, " ");
      const said = run.secrets.redact(told).slice(0, 200).trim();
      const error = new ThreadbusError("tool_failed", `${what} was answered with ${status}${said && `: ${said}`}`);
      const down = status >= 500 || status === 429 || status === 408;
      const again = repeatable ? down : status === 429 && !redirected;
      return { error, down, again, waitMs: retryAfterMs(response.headers.get("retry-after")) };
    } catch (cause) {
      if (cause instanceof ThreadbusError) return { error: cause, down: false, again: false };
      const code = codeOf((cause as Error).cause) ?? "a network error";
      const problem = clock.signal.aborted ? `got no answer within ${this.#timeoutMs} ms` : `failed with ${code}`;
      const again = repeatable || (NOT_SENT.includes(code) && !redirected);
      const error = again
        ? new ThreadbusError(clock.signal.aborted ? "timeout" : "unreachable", `${what} ${problem}. Check the server.`)
        : new ThreadbusError("outcome_unknown", `${what} ${problem}, and may or may not have taken effect.`);
      return { error, down: true, again };
    } finally {
      disarm();
    }
  }

  async #read(response: Response, what: string): Promise<string> {
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of response.body ?? []) {
      size += chunk.length;
      if (size > this.#maxBytes)
        throw new ThreadbusError("too_large", `The reply to ${what} is over ${this.#maxBytes} bytes. Raise max_bytes.`);
      chunks.push(chunk);
    }
    const encoding = /charset="?(?!utf)([\w-]+)/i.exec(response.headers.get("content-type") ?? "")?.[1];
    return decodeText(Buffer.concat(chunks), `The reply to ${what}`, { encoding });
  }
}

function headersOf({ type, repeatable }: HttpRequest, { options, idempotencyKey }: Call): Headers {
  const headers = new Headers(type ? { "content-type": type } : {});
  if (!repeatable) headers.set("idempotency-key", encodeURIComponent(idempotencyKey.toWellFormed()));
  for (const [name, value] of Object.entries(new Settings(options).object("headers") ?? {})) {
    try {
      headers.set(name, String(value));
    } catch {
      throw badOption(`The header ${name} has a character that HTTP does not allow. Correct it.`);
    }
  }
  return headers;
}

/** Follows redirects within the row's own server, so that its headers go nowhere else. */
async function follow(
  { url, method, body }: HttpRequest,
  headers: Headers,
  signal: AbortSignal,
  onRedirect: () => void,
): Promise<Response> {
  for (let hops = 0; ; hops++) {
    const response = await fetch(url, { method, body, headers, signal, redirect: "manual" });
    const location = [301, 302, 303, 307, 308].includes(response.status) ? response.headers.get("location") : null;
    const next = location === null ? null : URL.parse(location, url.href);
    if (next?.origin !== url.origin || hops === MAX_REDIRECTS) return response;
    await response.body?.cancel();
    onRedirect();
    url = next;
    if (response.status === 303 || (response.status < 303 && method === "POST")) [method, body] = ["GET", undefined];
  }
}
