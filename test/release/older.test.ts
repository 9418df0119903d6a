// Today's code opens what every release wrote. A failure here calls for a migration, never for new fixtures.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { generate } from "selfsigned";
import { Agent, KnowledgeBase, Workflow } from "threadbus";
import { ScriptedProvider } from "threadbus/testing";
import { describe, expect, onTestFinished, test } from "vitest";
import { version } from "../../package.json";
import { openai } from "../../packages/llm/test/dialects.ts";
import { mcpServer } from "../../packages/llm/test/mcp-server.ts";
import { KEY, modelServer } from "../../packages/llm/test/model-server.ts";
import { bodies, login, testServer } from "../../packages/server/test/client.ts";
import { launch, run } from "../cli/command.ts";
import { scratch } from "../scratch.ts";
import { testAgents, turnBackTo } from "./agents.ts";
import { ANN, booking, embedder, notesOf, PASSWORD, releases, remembering, unpack } from "./scene.ts";

test("this release has its fixtures", () => {
  expect(releases(), "Run test/release/write.ts").toContain(version);
});

describe.each(releases())("written by %s", (release) => {
  const notes = notesOf(release);
  const copy = () => unpack(release, scratch());
  const accountOn = ({ service, ca }, name) => ({ jid: `${name}@localhost`, password: PASSWORD, service, ca });

  describe("an agents' store", () => testAgents(release, notes.agents, (folder) => join(folder, "agents.db")));

  test("the store of a killed agent has its last commits", async () => {
    const desk = new Agent({ jid: "desk@localhost", password: PASSWORD, store: join(copy(), "crashed.db") });
    expect([await desk.get("opened"), await desk.get("gone")]).toEqual([{ year: 1794 }, undefined]);
  });

  test("the server's store has its accounts and rosters, and clients trust the same authority", async () => {
    const server = await testServer({ store: join(copy(), "server.db") });
    expect(await server.listAccounts()).toEqual(["ann", "bob"]);
    const ann = await login(accountOn({ service: server.service, ca: notes.server.ca }, "ann"));
    const roster = (await ann.iq("get", "<query xmlns='jabber:iq:roster'/>")).getChild("query");
    expect(roster.getChildren("item").map(({ attrs }) => attrs)).toEqual([
      { jid: "bob@localhost", subscription: "to" },
    ]);
    const bob = await login(accountOn(server, "bob"));
    await ann.next((stanza) => stanza.is("presence") && stanza.attrs.from === bob.jid);
  });

  test("the server's store has its offline message", async () => {
    // At the time of writing the server would keep its stored certificate, which by now may have expired.
    const made = await generate([{ name: "commonName", value: "localhost" }], {
      keyType: "ec",
      algorithm: "sha256",
      notBeforeDate: new Date(0),
      notAfterDate: new Date(Date.now() + 3_600_000),
    });
    turnBackTo(release);
    const server = await testServer({ store: join(copy(), "server.db"), tls: { cert: made.cert, key: made.private } });
    const bob = await login(accountOn(server, "bob"));
    const message = await bob.next("message");
    expect(bodies([message, ...(await bob.drain())])).toEqual(["Welcome back <Bob> 🌊"]);
    expect(message.attrs.from).toMatch(/^ann@localhost\//);
  });

  test("an index is searched by keyword and by meaning, and takes changes", async () => {
    const embedded = [];
    const counting = (texts) => embedded.push(...texts) && embedder(texts);
    const index = await KnowledgeBase.open({ path: join(copy(), "index.db"), embedder: counting });
    onTestFinished(() => index.close());
    const found = async (query, options) => (await index.search(query, options)).map(({ id }) => id);
    expect(await index.get("refunds")).toMatchObject({
      content: "Refunds take five days.",
      metadata: { source: "faq.md", tags: ["a", { b: null }] },
    });
    expect(await found("refunded", { searchType: "keyword" })).toEqual(["refunds"]);
    expect(await found("挪威", { searchType: "keyword" })).toEqual(["shipping"]);
    expect(await found("my money", { searchType: "similarity", k: 1 })).toEqual(["refunds"]);
    expect(await found("delivery", { searchType: "similarity", k: 1 })).toEqual(["shipping"]);
    expect(await found("my money", { filters: { year: { $gte: 2026 } } })).toEqual(["shipping"]);
    // One passage is embedded again to recognise the model. The other's vector comes from the file.
    expect(embedded.filter((text) => /five days|Norway/.test(text))).toHaveLength(1);
    await index.add([{ id: "refunds", content: "Refunds take a week." }]);
    expect([await found("five", { searchType: "keyword" }), await index.count()]).toEqual([[], 2]);
  });

  test("memories, notes and feedback reach the prompts of their user alone", async () => {
    const { assistant, memory } = remembering(copy(), new ScriptedProvider([]), new ScriptedProvider([]));
    onTestFinished(() => assistant.stop());
    expect(await memory.search("money", ANN)).toMatchObject([
      { category: "preference", content: "Ann wants refunds by cheque.", confidence: 0.5 },
    ]);
    const kept = ["Ann is in a hurry.", "Apologise first.", "It left today.", "Storms close the harbour."];
    const shownTo = async (whose) => {
      const prompt = JSON.stringify((await assistant.observe("Is there a delay?", whose)).messages);
      return kept.filter((text) => prompt.includes(text));
    };
    expect([await shownTo(ANN), await shownTo({ ...ANN, user: "bob@localhost" })]).toEqual([kept, []]);
  });

  test("a workflow's checkpoint resumes, and its finished node does not run again", async () => {
    const folder = copy();
    const { file, modules } = booking(folder);
    const checkpoint = JSON.parse(readFileSync(join(folder, "checkpoint.json"), "utf8"));
    const result = await (await Workflow.load(file, { modules })).resume(checkpoint, { action: "approve" });
    expect(result).toMatchObject({ success: true, outputs: { outcome: `Ann has ${notes.checkpoint.ticket}` } });
  });

  test("a run that the command paused resumes, and its finished node does not run again", async () => {
    const ended = await run(["workflow", "resume", "paused", "approve", "--runs", "runs"], { cwd: copy() });
    expect(ended).toMatchObject({ code: 0, stdout: expect.stringContaining(`Ann has ${notes.run.ticket}`) });
  });

  test("a team file runs as it was meant", async (context) => {
    const calls = [
      ["retrieve_documents", { query: "tide" }],
      ["depth", {}],
      ["port_read_wind", {}],
      ["announce", { message: "ahoy" }],
    ];
    const delegation = { calls: [["send_to_agent", { agent_id: "pilot@harbour.example", command: "Plan it." }]] };
    const replies = [delegation, { calls }, "At noon. Call PIN 1234.", "We sail at noon."];
    const { baseUrl, seen } = await modelServer(openai, replies, context);
    const { url } = (await mcpServer({ read_wind: () => "A west wind." })).options("http");
    const secrets = { MODEL_KEY: KEY, MCP_TOKEN: "open-sesame", BOB_PASSWORD: PASSWORD, ASK_TOKEN: "t".repeat(32) };
    const env = { ...secrets, MODEL_URL: baseUrl, MCP_URL: url };
    const team = launch(["up", "--json"], { cwd: join(copy(), "team"), env });
    const running = JSON.parse(await team.line());
    const ask = async (name, body) => {
      const request = { method: "POST", headers: { authorization: `Bearer ${secrets.ASK_TOKEN}` } };
      const message = JSON.stringify({ to: `${name}@harbour.example`, body, thread: "crossing" });
      return (await fetch(`${running.operations}/ask`, { ...request, body: message })).json();
    };

    expect(await ask("captain", "When do we sail?")).toMatchObject({ body: "We sail at noon." });
    const [, planning, planned, ending] = seen.filter(({ body }) => body.messages);
    expect(planning).toMatchObject({ headers: { "x-team": "harbour" }, body: { temperature: 0.5, seed: 7 } });
    expect(JSON.stringify(planning.body.messages)).toMatch(/You pilot for Acme.*closes at six/);
    expect(planned.results).toEqual([expect.stringContaining("High tide"), "Nine metres.", "A west wind.", "AHOY"]);
    expect(ending.results[0]).toContain("At noon. Call us.");
    expect(await ask("pilot", "Mutiny?")).toEqual({ code: "blocked", message: "Not on this ship." });
    expect(await ask("booking", "Ann")).toMatchObject({ body: "Ann has nothing" });
    expect((await fetch(running.console)).status).toBe(200);
    team.child.kill("SIGTERM");
    expect((await team.ended).code).toBe(0);
  });
});
