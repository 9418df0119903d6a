import { context, propagation, trace } from "@opentelemetry/api";
import { InMemorySpanExporter, NodeTracerProvider, SimpleSpanProcessor } from "@opentelemetry/sdk-trace-node";
import pino from "pino";
import { Agent, AgentTool, HumanInTheLoopTool, startOperations, ThreadbusError } from "threadbus";
import { describe, expect, onTestFinished, test } from "vitest";
import { relayed } from "./relay.ts";
import { aborted, deferred, useTeam } from "./team.ts";

const team = useTeam();
const TOKEN = "0123456789abcdef";
const lastText = ({ messages }) => messages.at(-1).content;

async function serve(options) {
  const operations = await startOperations({ agents: [], port: 0, ...options });
  onTestFinished(() => operations.stop({ drainMs: 0 }));
  return Object.assign((path, init) => fetch(`${operations.url}${path}`, init), operations);
}

test("an agent that reconnects is alive but not ready, and one that has stopped is neither", async () => {
  const relay = await relayed(await team.account("agent"));
  const agent = await team.start(relay.account);
  const get = await serve({ agents: [agent] });
  const probes = async () => [(await get("/healthz")).status, (await get("/readyz")).status];
  expect(await probes()).toEqual([200, 200]);
  relay.refuse(true);
  relay.cut();
  await expect.poll(probes).toEqual([200, 503]);
  expect(await (await get("/readyz")).json()).toEqual({ ok: false, agents: { [agent.jid]: "reconnecting" } });
  await agent.stop();
  expect(await probes()).toEqual([503, 503]);
  const closed = await get("/ask", { method: "POST" });
  expect([closed.status, (await closed.json()).message]).toEqual([404, expect.stringContaining("option `ask`")]);
});

test("an agent that is yet to start is alive, and one whose start has failed is not", async () => {
  const agent = new Agent({ ...(await team.account("late")), password: "wrong" });
  const get = await serve({ agents: [agent] });
  expect([(await get("/healthz")).status, (await get("/readyz")).status]).toEqual([200, 503]);
  await expect(agent.start()).rejects.toMatchObject({ code: "auth_failed" });
  expect((await get("/healthz")).status).toBe(503);
});

test("a model that invents tools does not crowd the outcomes out of the metrics", async () => {
  const invent = (round) => ({ toolCalls: Array.from({ length: 60 }, (_, n) => ({ name: `tool_${round}_${n}` })) });
  const agent = await team.llm("agent", [...[1, 2, 3, 4].map(invent), new Error("down")], {
    tools: [{ name: "peek", func: () => "ok" }],
  });
  const [get, me] = [await serve({ agents: [agent] }), await team.start("me")];
  await me.request(agent.jid, "one").catch(() => {});
  const text = async () => (await get("/metrics")).text();
  await expect.poll(text).toMatch(/turn_duration_seconds_count.*outcome="handler_failed"/);
  expect(new Set((await text()).match(/tool="\w+"/g)).size).toBe(201);
});

test("metrics count turns, models, tools and tokens, a failed turn's too, and name no user", async () => {
  const call = { toolCalls: [{ name: "peek" }], usage: { inputTokens: 5, outputTokens: 2 } };
  const agent = await team.llm("agent", [call, "Done.", call, new Error("down")], {
    tools: [{ name: "peek", func: () => "ok" }],
  });
  const [get, me] = [await serve({ agents: [agent] }), await team.start("me")];
  await me.request(agent.jid, "one");
  await me.request(agent.jid, "two").catch(() => {});
  const lines = async () => (await (await get("/metrics")).text()).replaceAll(agent.jid, "A").split("\n");
  await expect
    .poll(lines)
    .toEqual(
      expect.arrayContaining([
        'threadbus_turn_duration_seconds_count{agent="A",outcome="ok"} 1',
        'threadbus_turn_duration_seconds_count{agent="A",outcome="handler_failed"} 1',
        'threadbus_tool_duration_seconds_count{agent="A",outcome="ok",tool="peek"} 2',
        'threadbus_model_duration_seconds_count{agent="A",outcome="ok",model="custom"} 3',
        'threadbus_tokens_total{agent="A",direction="input"} 10',
        'threadbus_open_turns{agent="A",state="running"} 0',
        'threadbus_online{agent="A"} 1',
      ]),
    );
  expect((await lines()).join()).not.toContain(me.jid);
});

describe("the route for asking", () => {
  async function asking() {
    const post = await serve({ ask: { agent: await team.start("http"), token: TOKEN } });
    const ask = (body, { headers, signal } = {}) =>
      post("/ask", {
        method: "POST",
        signal,
        body: JSON.stringify(body),
        headers: { authorization: `Bearer ${TOKEN}`, ...headers },
      });
    return Object.assign(ask, { stop: post.stop });
  }

  test("answers with JSON, or with events that stream", async () => {
    const [agent, ask] = [await team.llm("agent", () => "one\n\ntwo"), await asking()];
    expect(await (await ask({ to: agent.jid, body: "hi", thread: "t" })).json()).toMatchObject({
      body: "one\n\ntwo",
      thread: "t",
      data: { sources: [] },
    });
    const stream = async (to) => {
      const text = await (await ask({ to, body: "hi" }, { headers: { accept: "text/event-stream" } })).text();
      return [...text.matchAll(/event: (\w+)\ndata: (.*)\n\n/g)].map(([, event, data]) => [event, JSON.parse(data)]);
    };
    expect(await stream(agent.jid)).toMatchObject([
      ["delta", { text: "one\n\n" }],
      ["delta", { text: "two" }],
      ["reply", { body: "one\n\ntwo" }],
    ]);
    expect(await stream("nobody@localhost")).toMatchObject([["error", { code: "no_such_agent" }]]);
  });

  test("gives each mistake its status and code", async () => {
    const [broken, ask] = [await team.answering("broken", () => JSON.parse("{")), await asking()];
    const outcome = async (...args) => {
      const response = await ask(...args);
      return [response.status, (await response.json()).code];
    };
    const fine = { to: broken.jid, body: "hi" };
    expect(await outcome(fine, { headers: { authorization: "Bearer wrong" } })).toEqual([401, "auth_failed"]);
    for (const bad of [{}, "text", { ...fine, question: true }, { ...fine, timeoutMs: "soon" }, { ...fine, id: 7 }]) {
      expect(await outcome(bad)).toEqual([400, "invalid_input"]);
    }
    expect(await outcome({ ...fine, to: "nobody@localhost" })).toEqual([404, "no_such_agent"]);
    expect(await outcome(fine)).toEqual([502, "handler_failed"]);
    await expect(startOperations({ agents: [], ask: { agent: broken, token: "short" } })).rejects.toThrow(/16 or more/);
  });

  test("takes a name without its domain, and null for a field that is left out", async () => {
    const [echo, ask] = [await team.answering("echo", ({ body }) => body), await asking()];
    const fields = { to: echo.jid.split("@")[0], body: "hi", thread: null, id: null, metadata: null };
    expect(await (await ask(fields)).json()).toMatchObject({ body: "hi" });
  });

  test("does not invite a retry of what may have run", async () => {
    const failing = await team.answering("failing", ({ body }) => {
      throw new ThreadbusError(body, "It failed.");
    });
    const ask = await asking();
    for (const code of ["outcome_unknown", "tool_failed", "provider_failed", "auth_failed"]) {
      const response = await ask({ to: failing.jid, body: code });
      expect([response.status, await response.json()]).toEqual([502, { code, message: "It failed." }]);
    }
  });

  test("lets an open request finish when it is stopped", async () => {
    const [arrived, gate] = [deferred(), deferred()];
    const slow = await team.answering("slow", () => {
      arrived.resolve();
      return gate.promise;
    });
    const ask = await asking();
    const response = ask({ to: slow.jid, body: "hi" });
    await arrived.promise;
    const stopped = ask.stop({ drainMs: 600_000 });
    gate.resolve("done");
    expect((await (await response).json()).body).toBe("done");
    await stopped;
  });

  test("cancels for a caller who leaves, unless they named an id to come back with", async () => {
    const [gate, log] = [deferred(), []];
    const slow = await team.answering("slow", ({ body }, { signal }) => {
      log.push(body);
      void aborted(signal).then(() => log.push(`${body} cancelled`));
      return gate.promise;
    });
    const ask = await asking();
    for (const fields of [{ body: "kept", id: "k" }, { body: "anonymous" }]) {
      const leaving = new AbortController();
      const response = ask({ to: slow.jid, ...fields }, leaving).catch(() => {});
      await expect.poll(() => log).toContain(fields.body);
      leaving.abort();
      await response;
    }
    await expect.poll(() => log).toEqual(["kept", "anonymous", "anonymous cancelled"]);
    gate.resolve("done");
    expect((await (await ask({ to: slow.jid, body: "kept", id: "k" })).json()).body).toBe("done");
    expect(log).toHaveLength(3);
  });
});

test("logs carry the agent, the thread and the request's id, and no message text", async () => {
  const lines = [];
  const logger = pino({ level: "debug" }, { write: (line) => lines.push(line) });
  const agent = await team.llm("agent", ["private answer", new Error("down")], { logger });
  const me = await team.start("me");
  for (const id of ["r1", "r2"]) await me.request(agent.jid, "private question", { id, thread: "t" }).catch(() => {});
  const about = (request) => lines.map((line) => JSON.parse(line)).filter((entry) => entry.request === request);
  await expect
    .poll(() => about("r2").at(-1))
    .toMatchObject({ agent: agent.jid, thread: "t", outcome: "handler_failed" });
  expect(about("r1").at(-1)).toMatchObject({ agent: agent.jid, thread: "t", outcome: "ok" });
  expect(lines.join()).not.toContain("private");
});

test("OpenTelemetry follows one request across agents, models, tools and people", async () => {
  const exporter = new InMemorySpanExporter();
  const provider = new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] });
  provider.register();
  onTestFinished(() => {
    for (const api of [trace, context, propagation]) api.disable();
    return provider.shutdown();
  });
  const tracer = trace.getTracer("program");
  const expert = await team.app("expert");
  const ask = { toolCalls: [{ name: "ask_human_expert", arguments: { question: "private?" } }] };
  const inner = await team.llm("inner", [ask, lastText], {
    tools: [new HumanInTheLoopTool({ humanExpertJid: expert.bare })],
  });
  const tools = [
    new AgentTool({ agent: inner, name: "delegate" }),
    { name: "own", func: () => tracer.startSpan("database").end() },
  ];
  const calls = {
    toolCalls: [{ name: "delegate", arguments: { message: "private" } }, { name: "own" }],
    usage: { inputTokens: 5, outputTokens: 2 },
  };
  const [outer, me] = [await team.llm("outer", [calls, "Done."], { tools }), await team.start("me")];
  const reply = tracer.startActiveSpan("page", (span) => me.request(outer.jid, "private").finally(() => span.end()));
  await expert.hear();
  expert.say(inner.jid, "private");
  await reply;

  const pathOf = (span) => {
    const parent = exporter
      .getFinishedSpans()
      .find((other) => other.spanContext().spanId === span.parentSpanContext?.spanId);
    return `${parent ? `${pathOf(parent)} > ` : ""}${span.name.replace(/-\w+@localhost/, "")}`;
  };
  const top = "page > request > turn outer";
  const below = ["", " > chat custom", " > chat custom", " > execute_tool ask_human_expert", " > question"].map(
    (rest) => ` > turn inner${rest}`,
  );
  const expected = [
    "",
    " > chat custom",
    " > chat custom",
    " > database",
    " > execute_tool delegate",
    " > execute_tool own",
    " > request",
    ...below,
  ];
  await expect
    .poll(() => exporter.getFinishedSpans().map(pathOf).sort())
    .toEqual(["page", "page > request", ...expected.map((rest) => top + rest)].sort());
  const spans = exporter.getFinishedSpans();
  expect(new Set(spans.map((span) => span.spanContext().traceId)).size).toBe(1);
  expect(spans[0].attributes).toMatchObject({ "gen_ai.usage.input_tokens": 5 });
  expect(JSON.stringify(spans.map(({ attributes }) => attributes))).not.toContain("private");
});
