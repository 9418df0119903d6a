// The least that a server can say and still be understood: what people write by hand for their own tests.
import { expect, test } from "vitest";
import { anthropic, openai } from "../../test/dialects.ts";
import { modelServer } from "../../test/model-server.ts";
import { complete } from "../index.ts";

const messages = [{ role: "user", content: "Hi" }];
const data = (delta, finish_reason) => `data: ${JSON.stringify({ choices: [{ delta, finish_reason }] })}`;
const whole = (rest) => ({ choices: [{ message: { role: "assistant", content: "Hé!" }, ...rest }] });
const [HE, BANG, STOP] = [data({ content: "Hé" }), data({ content: "!" }), data({ content: "!" }, "stop")];
const call = (args) => data({ tool_calls: [{ function: { name: "f", arguments: args } }] });

async function replyTo(body, t, contentType = "text/event-stream") {
  const server = await modelServer({ ...openai, contentType }, [{ chunks: [body] }], t);
  return (await complete(server.provider({ maxRetries: 0 }), { messages })).message;
}

test.for([
  ["gives a finish reason and no [DONE]", `${HE}\n\n${STOP}\n\n`],
  ["leaves out the last line break", `${HE}\n\n${STOP}`],
  ["puts no blank line between events", `${HE}\n${STOP}\ndata: [DONE]\n`],
  ["uses CRLF, comments and empty events", `: ping\r\n\r\ndata:\r\n\r\n${HE}\r\n\r\nid: 2\r\n${STOP}\r\n\r\n`],
  ["spreads an event over lines", `${HE.replace("[", "[\ndata: ")}\n\n${STOP}\n\n`],
  ["answers in one piece, with no finish reason", JSON.stringify(whole()), "application/json"],
  ["answers in one piece, labelled as text", JSON.stringify(whole({ finish_reason: "stop" }), null, 2), "text/plain"],
])("a server that %s is understood", async ([, body, contentType], t) => {
  expect((await replyTo(body, t, contentType)).content).toBe("Hé!");
});

test.for([
  ["text and [DONE]", `${HE}\n\n${BANG}\n\ndata: [DONE]\n\n`, "no finish reason"],
  ["a whole call and [DONE]", `${call('{"n":1}')}\n\ndata: [DONE]\n\n`, "no finish reason"],
  ["half a call and [DONE]", `${call('{"n":')}\n\ndata: [DONE]\n\n`, "no finish reason"],
  ["a call's name and [DONE]", `${call("")}\n\ndata: [DONE]\n\n`, "no finish reason"],
  ["nothing but [DONE]", "data: [DONE]\n\n", "no finish reason"],
  ["a garbled event", `${HE}\n\ndata: swordfish\n\n${STOP}\n\n`, "(an event that is not JSON)"],
  ["an error and [DONE]", `${HE}\n\ndata: {"object":"error","message":"No memory"}\n\ndata: [DONE]\n\n`, "No memory"],
  ["an error with the status 200", '{"error":{"message":"No such model"}}', "No such model"],
  ["a web page", "<html>Welcome</html>", "check its baseUrl"],
])("%s is no reply", async ([, body, message], t) => {
  await expect(replyTo(body, t)).rejects.toThrow(message);
});

test("an Anthropic stream need not count its tokens", async (t) => {
  const chunks = anthropic.write({ text: "Hello" }).map((chunk) => chunk.replace(/,?"usage":\{.*?\}/, ""));
  const server = await modelServer(anthropic, [{ chunks }], t);
  expect(await complete(server.provider({ maxRetries: 0 }), { messages })).toMatchObject({
    message: { content: "Hello" },
    usage: { inputTokens: 0, outputTokens: 0 },
  });
});
