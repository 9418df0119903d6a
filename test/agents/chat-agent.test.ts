import { PassThrough, Readable } from "node:stream";
import { ChatAgent } from "threadbus";
import { expect, test } from "vitest";
import { deferred, useTeam } from "../team.ts";
import { outcome, recite } from "./scripts.ts";

const team = useTeam();
const chatWith = (target, settings) => team.start("chat", { targetAgentJid: target.jid, ...settings }, ChatAgent);

test("messages in quick succession share one thread, and each answer reaches the callbacks and waitForResponse", async () => {
  const [agent, log] = [await team.llm("agent", recite), []];
  const note = (name) => (text, jid) => log.push(`${name} ${text} ${jid === agent.jid}`);
  const chat = await chatWith(agent, {
    onMessageSent: note("sent"),
    onMessageReceived: note("got"),
    displayCallback: note("shown"),
  });
  chat.sendMessage("a");
  chat.sendMessage("b");
  expect(chat.isWaitingResponse).toBe(true);
  expect([(await chat.waitForResponse()).body, (await chat.waitForResponse()).body]).toEqual(["a", "a|b"]);
  expect(log).toEqual(["sent a true", "sent b true", "shown a true", "got a true", "shown a|b true", "got a|b true"]);
  expect(chat.isWaitingResponse).toBe(false);
});

test("a wait that times out loses nothing, and a failure is thrown by the wait", async () => {
  const gate = deferred();
  const chat = await chatWith(await team.answering("slow", () => gate.promise));
  chat.sendMessage("a");
  await expect(chat.waitForResponse({ timeoutMs: 20 })).rejects.toMatchObject({ code: "timeout" });
  gate.resolve("at last");
  expect((await chat.waitForResponse()).body).toBe("at last");
  const lost = await chatWith({ jid: "nobody@localhost" });
  lost.sendMessage("a");
  await expect(lost.waitForResponse()).rejects.toMatchObject({ code: "no_such_agent" });
});

test("waits are served in order, and one that is cancelled takes no answer", async () => {
  const [chat, controller] = [await chatWith(await team.llm("agent", recite)), new AbortController()];
  const waits = [chat.waitForResponse({ signal: controller.signal }), chat.waitForResponse(), chat.waitForResponse()];
  controller.abort();
  for (const text of ["a", "b"]) chat.sendMessage(text);
  expect(await Promise.all(waits.map(outcome))).toEqual(["cancelled", "a", "a|b"]);
});

test("an answer that is routed through another agent comes back to the chat", async () => {
  const editor = await team.llm("editor", (request) => `edited ${recite(request)}`, {
    routingFunction: ({ chain }) => chain[0],
  });
  const chat = await chatWith(await team.llm("writer", ["draft"], { replyTo: editor.jid }));
  chat.sendMessage("write");
  const bodies = [(await chat.waitForResponse()).body, (await chat.waitForResponse()).body];
  expect(bodies).toContain("edited draft");
});

test.for([false, true])("runInteractive prints each answer once as plain text, on a terminal: %s", async (isTTY) => {
  const chat = await chatWith(await team.llm("agent", ["one \x1b[2Jtwo", new Error("broken"), recite]));
  const [output, errors] = [new PassThrough(), new PassThrough()];
  const input = Object.assign(Readable.from(["a\n\nb\nc\nexit\nnever\n"]), { isTTY });
  await chat.runInteractive({ input, output, errors, prompt: "" });
  expect(output.read().toString()).toBe("one \ufffd[2Jtwo\na|c\n");
  expect(errors.read().toString()).toMatch(/^.*failed to handle.*\n$/);
});
