// Reads the body of a chat completion. The SDK's reader wants more form than many servers keep.
import { isRecord, parseJson } from "@threadbus/core";
import type OpenAI from "openai";

type Chunk = Partial<OpenAI.ChatCompletionChunk>;

async function* linesOf({ body }: Response): AsyncGenerator<string[]> {
  const decoder = new TextDecoder();
  let rest = "";
  for await (const bytes of body ?? []) {
    const lines = decoder.decode(bytes, { stream: true }).split("\n");
    lines[0] = rest + lines[0];
    rest = lines.pop() ?? "";
    yield lines;
  }
  yield [rest];
}

/** Once the status has been sent, a server can report a failure only in the body. */
function checked(value: Record<string, unknown>): Chunk {
  const error = value.object === "error" ? value : value.error;
  if (!error) return value;
  throw new Error(String(isRecord(error) ? (error.message ?? error.code) : error));
}

/** A server that cannot stream answers in one piece, which is read as a single chunk. */
function asChunk({ choices, usage }: Partial<OpenAI.ChatCompletion>): Chunk {
  const { message } = choices?.[0] ?? {};
  // JSON that parses has not been cut off.
  const finish_reason = choices?.[0]?.finish_reason ?? (message ? "stop" : null);
  const tool_calls = message?.tool_calls?.map((call, index) => ({ ...call, index }));
  return { choices: [{ index: 0, delta: { ...message, tool_calls }, finish_reason }], usage } as Chunk;
}

/** The chunks of a reply, whatever its content type says. [DONE] also follows failures, so it proves nothing. */
export async function* chunksOf(response: Response): AsyncGenerator<Chunk> {
  /** The body, until it proves to be a stream of events. */
  let plain: string | undefined = "";
  let data = "";
  let done = false;
  // The body is read to its end even after [DONE], so that its connection can serve the next request.
  for await (const lines of linesOf(response)) {
    for (const line of lines) {
      if (done) break;
      if (!line.startsWith("data:")) {
        if (data && !line.trim()) throw new Error("an event that is not JSON");
        if (plain !== undefined) plain += line;
        continue;
      }
      plain = undefined;
      data += line.slice("data:".length).trim();
      done = data === "[DONE]";
      const value = line.trimEnd().endsWith("}") && parseJson(data);
      if (!isRecord(value)) continue;
      data = "";
      yield checked(value);
    }
  }
  const whole = plain && parseJson(plain);
  if (isRecord(whole)) yield asChunk(checked(whole) as Partial<OpenAI.ChatCompletion>);
}
