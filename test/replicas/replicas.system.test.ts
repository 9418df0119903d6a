import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { HumanInTheLoopTool, PeriodicBehaviour } from "threadbus";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { Child } from "../faults/child.ts";
import { scratch } from "../scratch.ts";
import { ejabberd, embedded, prosody } from "../servers/index.ts";
import { postgresAvailable, startPostgres } from "../servers/postgres.ts";
import { aborted, deferred, formOf, useTeam } from "../team.ts";
import { patient, three } from "./three.ts";

const available = postgresAvailable();
let postgres;
beforeAll(async () => {
  if (available) postgres = await startPostgres();
});
afterAll(() => postgres?.stop());

describe.skipIf(!available).each([embedded, prosody, ejabberd].filter((kind) => kind.available()))(
  "replicas on $name",
  (kind) => {
    const team = useTeam(kind);

    test("share the turns, and keep each conversation in order with one history", async () => {
      const recite = ({ messages }) => ({
        text: messages.flatMap(({ role, content }) => (role === "user" ? content : [])).join(""),
        delayMs: 20,
      });
      const { replicas, ask } = await three(team, postgres.url, (account) => team.llm(account, recite));
      const conversation = (thread) => Promise.all([..."abcd"].map((letter) => ask(letter, { thread })));
      for (const answers of await Promise.all([..."123456789"].map(conversation)))
        expect(answers).toEqual(["a", "ab", "abc", "abcd"]);
      const counts = replicas.map(({ model }) => model.requests.length);
      expect([counts[0] + counts[1] + counts[2], Math.min(...counts) > 0]).toEqual([36, true]);
    });

    test("ask a person once, whichever of them stop before the answer", async () => {
      const expert = await team.app("expert");
      const script = ({ messages }) => {
        const { role, content } = messages.at(-1);
        return role === "tool"
          ? content
          : { toolCalls: [{ name: "ask_human_expert", arguments: { question: content } }] };
      };
      const tools = [new HumanInTheLoopTool({ humanExpertJid: expert.bare })];
      const { jid, replicas, ask } = await three(team, postgres.url, (account) => team.llm(account, script, { tools }));
      const replies = Promise.all(["one", "two", "three"].map((body) => ask(body)));
      const questions = [await expert.hear(), await expert.hear(), await expert.hear()];
      await Promise.all([replicas[0].stop(), replicas[1].stop()]);
      for (const question of questions)
        expert.say(jid, `${formOf(question).query_id} about ${/\] (\w+)/.exec(question.getChildText("body"))[1]}`);
      expect(await replies).toEqual(["about one", "about two", "about three"]);
      expect(await expert.unheard()).toEqual([]);
    });
  },
);

describe.skipIf(!available)("replicas", () => {
  const team = useTeam();

  test("stream, fail, send, cancel and report loops from any of them as one agent does", async () => {
    const [notes, cancelled, waiting] = [[], [], []];
    const other = await team.answering("other", async ({ body, kind, chain }, { signal }) => {
      if (kind === "inform") return void notes.push(chain.length);
      if (body === "loop") return other.request(jid, body, { thread: "t" });
      waiting.push(body);
      await aborted(signal).then(() => cancelled.push(signal.reason.code));
    });
    const { jid, ask } = await three(team, postgres.url, async (account) => {
      const agent = await team.answering(account, async ({ body }, turn) => {
        turn.stream(body);
        if (body === "throw") throw new Error("broken");
        if (body === "send") await agent.send(other.jid, "note");
        else if (body.length < 10)
          await agent.request(
            body === "nobody" ? "nobody@localhost" : other.jid,
            body,
            body === "loop" ? { thread: "t" } : {},
          );
        return body;
      });
      return agent;
    });
    const thrice = (body, options) => Promise.all([1, 2, 3].map(() => ask(body, options)));
    const deltas = [];
    expect(await thrice("send", { onDelta: ({ text }) => deltas.push(text) })).toEqual(["send", "send", "send"]);
    await expect
      .poll(() => [deltas, notes])
      .toEqual([
        ["send", "send", "send"],
        [2, 2, 2],
      ]);
    expect(new Set([...(await thrice("throw")), ...(await thrice("nobody"))])).toEqual(new Set(["handler_failed"]));
    expect((await thrice("\0".repeat(300_000))).map((text) => text.length)).toEqual([300_000, 300_000, 300_000]);
    expect(await ask("loop")).toBe("loop");
    const controller = new AbortController();
    const outcomes = thrice("wait", { signal: controller.signal });
    await expect.poll(() => waiting).toHaveLength(3);
    controller.abort();
    expect(await outcomes).toEqual(["cancelled", "cancelled", "cancelled"]);
    await expect.poll(() => cancelled).toEqual(["cancelled", "cancelled", "cancelled"]);
  });

  test("finish their turns while the front changes, and report only the one that was cut off", async () => {
    const [gate, begun] = [deferred(), []];
    const { replicas, ask } = await three(team, postgres.url, (account, index) =>
      team.answering(account, () => begun.push(index) && gate.promise),
    );
    const outcomes = Promise.all([1, 2, 3].map(() => ask("work")));
    await expect.poll(() => begun.toSorted()).toEqual([0, 1, 2]);
    await replicas[0].stop({ drainMs: 0 });
    await ask("who?");
    gate.resolve("done");
    expect([(await outcomes).toSorted(), begun.length]).toEqual([["done", "done", "outcome_unknown"], 3]);
  });

  test("run a periodic behaviour on one of them, and on another when that one stops", async () => {
    const ticks = [];
    const { replicas } = await three(team, postgres.url, async (account, index) => {
      const agent = await team.start(account);
      agent.addBehaviour(new PeriodicBehaviour({ periodMs: 20, run: () => ticks.push(index) }));
      return agent;
    });
    expect(new Set(ticks)).toEqual(new Set([0]));
    await replicas[1].set("k", "shared");
    await replicas[0].stop();
    ticks.length = 0;
    await expect.poll(() => ticks.length).toBeGreaterThan(10);
    expect([new Set(ticks).size, await replicas[0].get("k")]).toEqual([1, "shared"]);
  });

  test.for([
    ["the front", "SIGKILL", 0],
    ["a member", "SIGKILL", 1],
    ["the front", "SIGSTOP", 0],
    ["a member", "SIGSTOP", 1],
  ])("take over from %s after %s, with no effect twice", async ([, signal, victim]) => {
    const [gate, asked, ledger] = [deferred(), [], join(scratch(), "ledger")];
    writeFileSync(ledger, "");
    const lines = () => readFileSync(ledger, "utf8").trim().split("\n");
    const tester = await team.answering("tester", ({ body }) =>
      body === "warm" ? "" : asked.push(body) && gate.promise,
    );
    const agent = { ...(await team.account("agent")), store: postgres.url };
    const children = [];
    for (const _ of [0, 1]) {
      const child = new Child(new URL("replica-main.ts", import.meta.url), () => ({
        agent,
        ledger,
        tester: tester.jid,
      })).start();
      onTestFinished(() => child.kill());
      await expect.poll(lines, patient).toContain(`${child.pid} online`);
      children.push(child);
    }
    const ask = async (body) => (await tester.request(agent.jid, body)).body.split(" ");
    const runners = async () => new Set(await Promise.all([1, 2].map(async () => (await ask("warm"))[2]))).size;
    await expect.poll(runners, patient).toBe(2);

    const replies = Promise.all(["a", "b"].map(ask));
    await expect.poll(() => asked).toHaveLength(2);
    const [{ pid }, survivor] = [children[victim], children[1 - victim]];
    if (signal === "SIGKILL") await children[victim].kill();
    else process.kill(pid, signal);
    gate.resolve("go");
    expect(await replies).toEqual(["a", "b"].map((body) => [body, "go", `${survivor.pid}`]));

    if (signal === "SIGSTOP") {
      process.kill(pid, "SIGCONT");
      await expect.poll(runners, patient).toBe(2);
    }
    const effects = lines().filter((line) => / [ab]$/.test(line));
    expect(effects.map((line) => line.replace(/^\d+ /, "")).toSorted()).toEqual([
      "first a",
      "first b",
      "second a",
      "second b",
    ]);
    const visitor = await team.create(agent);
    expect([asked.length, await visitor.get("a"), await visitor.get("b")]).toEqual([2, survivor.pid, survivor.pid]);
  });
});
