// One HTTP exchange with a model's server, and what its failure means. Every vendor's SDK goes through this `fetch`.
import {
  after,
  codeOf,
  type ErrorCode,
  isRecord,
  messageOf,
  parseJson,
  retryAfterMs,
  ThreadbusError,
} from "@threadbus/core";
import { oneLine } from "../text.ts";
import { declined, type Endpoint } from "./adapter.ts";

export interface Failure {
  error: ThreadbusError;
  /** Set if another attempt may succeed: the wait that the server asked for, or 0. */
  retryAfterMs?: number;
  /** What the server said of a request that it found malformed. */
  complaint?: string;
}

/** How to mend a failure, in the vendor's own terms. */
export interface Remedies {
  key: string;
  unreachable: string;
  unknownModel: string;
}

const MAX_RESPONSE_BYTES = 128 * 2 ** 20;
const OVERFLOW =
  /context[ _](length|window|size)|prompt is too long|input is too long|maximum (prompt|model) length|input token count.*exceeds|request_too_large/i;
const BAD_KEY = /API_KEY_INVALID|API key (not valid|expired)/i;
const NO_CREDIT = /insufficient_quota|credit balance/i;

export class Attempt {
  readonly #endpoint: Omit<Endpoint, "fetch">;
  readonly #remedies: Remedies;
  readonly #timeoutMs: number;
  readonly #signal: AbortSignal | undefined;
  readonly #controller = new AbortController();
  readonly #abort = (): void => this.#controller.abort();
  #disarm: (() => void) | undefined;
  #stage: "preparing" | "connecting" | "reading" = "preparing";
  /** Known here, and better than whatever the SDK makes of it. */
  #failure: Failure | undefined;

  constructor(
    endpoint: Omit<Endpoint, "fetch">,
    remedies: Remedies,
    timeoutMs: number,
    signal: AbortSignal | undefined,
  ) {
    this.#endpoint = endpoint;
    this.#remedies = remedies;
    this.#timeoutMs = timeoutMs;
    this.#signal = signal;
    signal?.addEventListener("abort", this.#abort);
  }

  readonly fetch: typeof fetch = async (url, init) => {
    this.#stage = "connecting";
    this.#expectMore();
    const body = typeof init?.body === "string" ? wellFormed(init.body) : init?.body;
    const response = await fetch(url, { ...init, body, signal: this.#controller.signal });
    this.#stage = "reading";
    let bytes = 0;
    const watch = new TransformStream<Uint8Array, Uint8Array>({
      transform: (chunk, stream) => {
        bytes += chunk.length;
        if (bytes > MAX_RESPONSE_BYTES) this.#stop(this.#fail("provider_failed", "sent over 128 MiB. Set maxTokens."));
        else this.#expectMore();
        stream.enqueue(chunk);
      },
    });
    const watched = new Response(response.body?.pipeThrough(watch), response);
    if (response.ok) return watched;
    this.#failure = this.#refusal(response.status, response.headers, await watched.text());
    throw this.#failure.error;
  };

  /** Frees the connection, also when the reader left early. */
  end(): void {
    this.#disarm?.();
    this.#signal?.removeEventListener("abort", this.#abort);
    this.#controller.abort();
  }

  /** The meaning of what an adapter threw; `undefined` stands for a stream that just ended. */
  explain(thrown: unknown): Failure {
    if (this.#failure) return this.#failure;
    if (thrown instanceof ThreadbusError) return { error: thrown };
    let root = thrown;
    while (root instanceof Error && root.cause instanceof Error) root = root.cause;
    const why = root === undefined ? "no finish reason" : this.#quote(codeOf(root) ?? messageOf(root));
    if (this.#stage === "preparing") return this.#fail("provider_failed", `was not called: ${why}. Check its options.`);
    if (this.#stage === "connecting") {
      const where = new URL(this.#endpoint.baseUrl).origin;
      if (/CERT|SELF_SIGNED|UNABLE_TO_VERIFY/.test(why)) {
        const remedy = "Name its authority's certificate in NODE_EXTRA_CA_CERTS.";
        return this.#fail("tls_failed", `at ${where} has a certificate that is not trusted (${why}). ${remedy}`);
      }
      return this.#fail("unreachable", `cannot be reached at ${where} (${why}). ${this.#remedies.unreachable}`, 0);
    }
    if (OVERFLOW.test(`${why} ${messageOf(thrown)}`)) return this.#overflow();
    const remedy = "Try again; if it goes on, check its baseUrl and that the prompt fits its context window.";
    return this.#fail("provider_failed", `broke off its reply (${why}). ${remedy}`, 0);
  }

  #expectMore(): void {
    this.#disarm?.();
    if (this.#controller.signal.aborted) return;
    this.#disarm = after(this.#timeoutMs, () => {
      const problem = `was silent for ${this.#timeoutMs} ms. Check its server, or raise timeoutMs.`;
      this.#stop(this.#fail("provider_failed", problem, 0));
    });
  }

  #stop(failure: Failure): void {
    this.#failure = failure;
    this.#controller.abort();
  }

  #refusal(status: number, headers: Headers, body: string): Failure {
    // What a server says of a wrong key often quotes a part of it.
    if (status === 401 || BAD_KEY.test(body)) {
      const problem = this.#endpoint.apiKey ? "refused the API key" : "needs an API key";
      return this.#fail("auth_failed", `${problem}. ${this.#remedies.key}`);
    }
    const detail = vendorMessage(body);
    const said = `(HTTP ${status}${detail ? `: ${this.#quote(detail)}` : ""})`;
    if (status === 403) return this.#fail("auth_failed", `refused access ${said}. ${this.#remedies.key}`);
    if (status === 404) return this.#fail("provider_failed", `was not found ${said}. ${this.#remedies.unknownModel}`);
    if (status === 402 || NO_CREDIT.test(body)) {
      return this.#fail("provider_failed", `has no credit left ${said}. Check the account's billing.`);
    }
    if (status === 429) {
      return this.#fail("provider_failed", `is rate-limited ${said}. Try again later.`, retryAfter(headers, body));
    }
    if (/"code":\s*"content_filter"/.test(body)) return { error: declined(this.#endpoint, "content_filter") };
    if (status === 413 || OVERFLOW.test(body)) return this.#overflow();
    // llama-cpp-python answers 500 to a request that fails its validation.
    if ((status >= 500 && !/validation error/.test(body)) || status === 408 || status === 409) {
      return this.#fail("provider_failed", `failed ${said}. Try again later.`, retryAfter(headers, body));
    }
    const failure = this.#fail("provider_failed", `refused the request ${said}. Check the model's options.`);
    return { ...failure, complaint: body };
  }

  #overflow(): Failure {
    return this.#fail("too_large", "cannot take so long an input. Shorten it, or use a larger context window.");
  }

  /** The error has no `cause`: an SDK's error may hold the key, and errors are logged. */
  #fail(code: ErrorCode, problem: string, retryAfterMs?: number): Failure {
    return { error: new ThreadbusError(code, `The model ${this.#endpoint.model} ${problem}`), retryAfterMs };
  }

  #quote(text: string): string {
    const { apiKey, headers = {} } = this.#endpoint;
    const secrets = [apiKey ?? "", ...Object.values(headers).flatMap((value) => [value, ...value.split(" ")])];
    return oneLine(secrets.reduce((rest, secret) => (secret.length < 8 ? rest : rest.replaceAll(secret, "***")), text));
  }
}

/** Vendors refuse JSON with half a surrogate pair in it. `JSON.stringify` escapes no other surrogates. */
function wellFormed(json: string): string {
  return json.replace(/\\(?:\\|ud[89a-f]..)/g, (found) => (found.length === 2 ? found : "\ufffd"));
}

function vendorMessage(body: string): string {
  let value: unknown = parseJson(body);
  if (value === undefined) return body.trimStart().startsWith("<") ? "" : body;
  if (Array.isArray(value)) value = value[0];
  while (isRecord(value)) value = value.error ?? value.message ?? value.detail;
  return typeof value === "string" ? value : body;
}

/** From `Retry-After`, OpenAI's finer header, or Google's RetryInfo. */
function retryAfter(headers: Headers, body: string): number {
  const given = headers.get("retry-after") ?? /"retryDelay":\s*"([\d.]+)s"/.exec(body)?.[1];
  return Math.max(0, Number(headers.get("retry-after-ms")) || (retryAfterMs(given) ?? 0));
}
