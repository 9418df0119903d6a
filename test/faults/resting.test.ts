// Beyond `maxConcurrency` of them, turns that wait for people leave memory, and are resumed from their journals.
import { Agent, HumanInTheLoopTool, LLMAgent } from "threadbus";
import { ScriptedProvider } from "threadbus/testing";
import { expect, onTestFinished, test } from "vitest";
import { deferred } from "../../packages/core/src/index.ts";
import { testServer } from "../../packages/server/test/client.ts";

/** The model calls `send_email` and asks about the user's text, and then repeats both results. */
async function office({ pool = { humanExpertJid: "ann@localhost" }, email = {} } = {}) {
  const server = await testServer();
  const [emails, runs, questions] = [[], [], []];
  const provider = new ScriptedProvider(({ messages }) => {
    const { role, content } = messages.at(-1);
    if (role === "tool") return `${messages.at(-2).content} ${content}`;
    const names = ["send_email", "ask_human_expert"];
    return { toolCalls: names.map((name) => ({ name, arguments: { question: content, skill: "refunds" } })) };
  });
  const sendEmail = async ({ question }) => {
    emails.push(question);
    await email.done;
    return "Sent.";
  };
  const assistant = new LLMAgent({
    ...(await server.account("assistant")),
    maxConcurrency: 1,
    operators: ["user@localhost"],
    provider,
    tools: [{ name: "send_email", idempotent: email.idempotent, func: sendEmail }, new HumanInTheLoopTool(pool)],
    respond(turn) {
      runs.push({ input: turn.input, signal: turn.signal });
      return turn.answer();
    },
  });
  const [user, ...experts] = await Promise.all(
    ["user", "ann", "ben"].map(async (name) => new Agent(await server.account(name))),
  );
  for (const expert of experts) {
    expert.onRequest(
      ({ data }, { signal }) =>
        new Promise((answer) => questions.push({ to: expert.jid, about: data.question, answer, signal })),
    );
  }
  const agents = [assistant, user, ...experts];
  onTestFinished(() => Promise.all(agents.map((agent) => agent.stop({ drainMs: 0 }))));
  await Promise.all(agents.map((agent) => agent.start()));
  const ask = (text, options?) =>
    user.request(assistant.jid, text, options).then(
      ({ body }) => body,
      ({ code }) => code,
    );
  const resting = () => runs.filter(({ signal }) => signal.aborted).map(({ input }) => input);
  return { assistant, provider, emails, questions, ask, resting };
}

test("a turn that has left memory gets its own answer and repeats nothing", async () => {
  const { assistant, provider, emails, questions, ask, resting } = await office();
  const replies = ["a", "b", "c"].map((text) => ask(text));
  await expect.poll(() => [resting(), questions.length]).toEqual([["a", "b"], 3]);
  for (const { about, answer } of questions.toReversed()) answer(`Yes to ${about}.`);
  expect(await Promise.all(replies)).toEqual(["Sent. Yes to a.", "Sent. Yes to b.", "Sent. Yes to c."]);
  expect([emails, questions.length, provider.requests.length]).toEqual([["a", "b", "c"], 3, 6]);
  const outcomes = () => assistant.activity.list(undefined, 50).map(({ outcome }) => outcome);
  await expect.poll(outcomes).toEqual(["ok", "ok", "ok"]);
});

test("it keeps its place in its conversation, and its question is withdrawn when it is cancelled", async () => {
  const { emails, questions, ask, resting } = await office();
  const cancel = new AbortController();
  const [first, second] = [ask("a", { thread: "t", signal: cancel.signal }), ask("next", { thread: "t" })];
  void ask("b");
  await expect.poll(() => [resting(), questions.length]).toEqual([["a"], 2]);
  expect(emails).toEqual(["a", "b"]);
  cancel.abort();
  expect(await first).toBe("cancelled");
  await expect.poll(() => questions.map(({ signal }) => signal.aborted)).toEqual([true, false, false]);
  questions[2].answer("Yes.");
  expect(await second).toBe("Sent. Yes.");
});

test("its question is still escalated, and withdrawn from those who did not answer", async () => {
  const experts = [{ jid: "ann@localhost", skills: ["refunds"] }, "ben@localhost"];
  const { questions, ask, resting } = await office({ pool: { experts, escalateAfterMs: 1000 } });
  const replies = [ask("a"), ask("b")];
  await expect.poll(() => [questions.length, resting().length > 0]).toEqual([4, true]);
  for (const { to, answer } of questions) if (to === "ann@localhost") answer("Yes.");
  expect(await Promise.all(replies)).toEqual(["Sent. Yes.", "Sent. Yes."]);
  await expect
    .poll(() => questions.filter(({ signal }) => signal.aborted).map(({ to }) => to))
    .toEqual(["ben@localhost", "ben@localhost"]);
});

test.each([true, false])("a turn stays in memory while a tool runs (idempotent: %s)", async (idempotent) => {
  const done = deferred();
  const { emails, questions, ask, resting } = await office({ email: { idempotent, done: done.promise } });
  for (const text of ["a", "b", "c"]) void ask(text);
  await expect.poll(() => questions.length).toBe(3);
  expect(resting()).toEqual([]);
  done.resolve();
  await expect.poll(resting).toEqual(["a", "b"]);
  expect(emails).toEqual(["a", "b", "c"]);
});
