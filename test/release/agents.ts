// The checks of an agents' store, which are the same for SQLite and PostgreSQL.
import { Agent, startServer } from "threadbus";
import { ScriptedProvider } from "threadbus/testing";
import { expect, onTestFinished, test, vi } from "vitest";
import { login } from "../../packages/server/test/client.ts";
import { scratch } from "../scratch.ts";
import { clerk, DAY_MS, desk, notesOf, unpack } from "./scene.ts";

/** Rows have deadlines and expire, so JavaScript's clock goes back to when they were written. TLS keeps the real one. */
export function turnBackTo(release) {
  vi.useFakeTimers({ toFake: ["Date"], now: new Date(notesOf(release).writtenAt), shouldAdvanceTime: true });
  onTestFinished(() => void vi.useRealTimers());
}

/** `storeIn` is given a copy of the release's files, and gives a store of its own to each test. */
export function testAgents(release, { code, ticket }, storeIn) {
  async function setUp(script = []) {
    const folder = unpack(release, scratch());
    const store = await storeIn(folder);
    const server = await startServer({ port: 0 });
    onTestFinished(() => server.stop());
    turnBackTo(release);
    const started = async (agent) => {
      onTestFinished(() => agent.stop({ drainMs: 0 }));
      await agent.start();
      return agent;
    };
    const [model, sendEmail] = [new ScriptedProvider(script), vi.fn()];
    const expert = await login(await server.account("expert"));
    const [ann, bob] = [await server.account("ann"), await server.account("bob")];
    return {
      model,
      sendEmail,
      expert,
      desk: await started(desk(await server.account("desk"), store, model, sendEmail)),
      ann: () => started(new Agent(ann)),
      bob: () => started(new Agent({ ...bob, store })),
      clerk: async () => started(clerk(await server.account("clerk"), store, folder)),
    };
  }
  const spoken = ({ messages }) => messages.filter(({ role }) => role !== "system").map(({ content }) => content);

  test("a repeat collects the stored reply, the next turn sees the history, and a value is there", async () => {
    const { desk, model, ann } = await setUp(["Of Tromsø."]);
    const [me, thread] = [await ann(), "crossing"];
    const repeat = await me.request(desk.jid, "I am Ann of Tromsø.", { id: "greeting", thread });
    expect([repeat.body, model.requests]).toEqual(["Hello, Ann of Tromsø 🌊", []]);
    await me.request(desk.jid, "Where am I from?", { thread });
    expect(spoken(model.requests[0])).toEqual(["I am Ann of Tromsø.", repeat.body, "Where am I from?"]);
    expect(await desk.get("opened")).toEqual({ year: 1794 });
  });

  test("a turn that waits for a person goes on, with no second email and no second question", async () => {
    const { desk, model, sendEmail, expert, bob } = await setUp(["Refunded."]);
    const reply = (await bob()).request(desk.jid, "Refund my order.", { id: "refund", timeoutMs: DAY_MS });
    expert.send(`<message type='chat' to='${desk.jid}'><body>${code} Yes, in full.</body></message>`);
    expect((await reply).body).toBe("Refunded.");
    expect(model.requests.map((request) => spoken(request).filter(Boolean))).toEqual([
      ["Refund my order.", "Sent as number 41.", "Yes, in full."],
    ]);
    expect(sendEmail).not.toHaveBeenCalled();
    expect((await expert.drain()).filter((stanza) => stanza.getChild("body"))).toEqual([]);
  });

  test("a workflow agent's paused run goes on, and its finished node does not run again", async () => {
    const { ann, clerk } = await setUp();
    const reply = await (await ann()).request((await clerk()).jid, "approve", { thread: "crossing" });
    expect(reply.body).toBe(`Ann has ${ticket}`);
  });
}
