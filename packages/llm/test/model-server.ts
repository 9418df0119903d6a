import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { LLMProvider } from "../src/index.ts";
import { Refusal } from "./dialects.ts";

export const KEY = "sk-secret-0123456789";

/**
 * A vendor's API on loopback, which gives `replies` in order. A reply is a text, the fields of `dialect.write`,
 * raw `chunks`, or a `status`. Its `fault` is `end`, `reset`, `error` or `hang`, in place of its proper ending.
 */
export async function modelServer(dialect, replies, { onTestFinished }) {
  const seen = [];
  const server = createServer(async (request, response) => {
    const body = await json(request);
    const refuse = (status, message, headers) =>
      response
        .writeHead(status, { "content-type": "application/json", ...headers })
        .end(JSON.stringify(dialect.error(message)));
    const entry = { body, headers: request.headers, at: performance.now(), closed: once(response, "close") };
    seen.push(entry);
    const key = dialect.keyOf(request.headers);
    if (key !== KEY) return refuse(...dialect.badKey(key));
    try {
      if (request.url === dialect.embedPath) {
        const answer = JSON.stringify(dialect.embed(body));
        return response.writeHead(200, { "content-type": "application/json" }).end(answer);
      }
      if (request.url !== dialect.chatPath) return refuse(404, "model not found");
      Object.assign(entry, dialect.read(body));
    } catch (error) {
      return refuse(400, error instanceof Refusal ? error.message : `Malformed request: ${error}`);
    }
    const next = replies.shift() ?? { status: 400, message: "The test has no more replies" };
    const reply = typeof next === "string" ? { text: next } : next;
    if (reply.status) return refuse(reply.status, reply.message ?? "Trouble", reply.headers);

    const chunks = reply.chunks ?? dialect.write(reply);
    const bytes = Buffer.from((reply.fault ? chunks.slice(0, -dialect.ending) : chunks).join(""));
    response.writeHead(200, { "content-type": dialect.contentType ?? "text/event-stream" });
    // Pieces that take no heed of where a character or an event ends.
    for (let at = 0; at < bytes.length; at += 61)
      await new Promise((done) => response.write(bytes.subarray(at, at + 61), done));
    if (reply.fault === "reset") response.destroy();
    else if (reply.fault !== "hang") response.end(reply.fault === "error" ? dialect.streamError : undefined);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const close = () => {
    server.closeAllConnections();
    return new Promise((done) => server.close(done));
  };
  onTestFinished(close);
  const baseUrl = `http://127.0.0.1:${server.address().port}${dialect.root}`;
  const provider = (options) => new LLMProvider({ model: dialect.model, apiKey: KEY, baseUrl, ...options });
  return { seen, baseUrl, provider, close };
}
