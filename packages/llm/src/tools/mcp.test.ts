import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { EmptyResultSchema, ListToolsRequestSchema } from "@modelcontextprotocol/sdk/types.js";
import { deferred } from "@threadbus/core";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { scratch } from "../../../../test/scratch.ts";
import { mcpServer } from "../../test/mcp-server.ts";
import { call } from "../../test/turns.ts";
import { Assistant, McpClient, ScriptedProvider } from "../index.ts";

function clientOf(options) {
  const client = new McpClient(options);
  onTestFinished(() => client.close());
  return client;
}

/** An assistant whose model calls the tool that the input names, and repeats its result. */
function relay(server, args) {
  const provider = new ScriptedProvider(({ messages }) => {
    const { role, content } = messages.at(-1);
    return role === "user" ? call(content, args) : content;
  });
  const assistant = new Assistant({ provider, mcpServers: [server] });
  onTestFinished(() => assistant.stop());
  return assistant;
}

test("a stdio server is started once, started again after it dies, and ended by stop", async () => {
  const pidFile = join(scratch(), "pid");
  const entry = createRequire(import.meta.url).resolve("@modelcontextprotocol/server-everything/dist/index.js");
  const notePid = 'data:text/javascript,import fs from "fs";fs.writeFileSync(process.env.PID_FILE,String(process.pid))';
  const client = new McpClient({
    name: "all",
    command: process.execPath,
    args: ["--import", notePid, entry, "stdio"],
    env: { PID_FILE: pidFile },
  });
  const pid = () => Number(readFileSync(pidFile, "utf8"));
  const assistant = relay(client, { a: 2, b: 3 });
  await assistant.start();
  const first = pid();
  expect(assistant.getTools().length).toBeGreaterThan(10);
  expect((await assistant.chat("all_get-sum")).text).toContain("5");
  expect((await assistant.chat("all_echo")).text).toMatch(/^Error: .*message/s);
  expect((await client.callTool("get-tiny-image")).text).toContain("[image of type image/png, not shown]");
  expect(pid()).toBe(first);

  process.kill(first, "SIGKILL");
  expect((await client.callTool("echo", { message: "again" }, { idempotent: true })).text).toContain("again");
  expect(pid()).not.toBe(first);
  await assistant.stop();
  await expect
    .poll(() =>
      Promise.resolve()
        .then(() => process.kill(pid(), 0))
        .catch((error) => error.code),
    )
    .toBe("ESRCH");
}, 90_000);

describe.each(["http", "sse"])("over %s", (transport) => {
  test("every page of tools is offered, under legal and stable names that map back", async () => {
    const names = ["plain", "files.read", "files/read", "ü".repeat(80)];
    const server = await mcpServer(Object.fromEntries(names.map((name) => [name, () => name])));
    const assistant = relay(server.options(transport));
    await assistant.start();
    const aliases = assistant.getTools().map((tool) => tool.name);
    expect(aliases.slice(0, 2)).toEqual(["srv_plain", expect.stringMatching(/^srv_files_read_[\da-f]{8}$/)]);
    for (const [n, alias] of aliases.entries()) expect((await assistant.chat(alias)).text).toBe(names[n]);
    expect(server.servers).toHaveLength(1);

    await assistant.stop();
    await expect.poll(() => server.sessions.size).toBe(0);
    await assistant.start();
    expect((await assistant.chat(aliases[2])).text).toBe(names[2]);
  });

  test("after the server has lost its sessions, calls share one new session and each runs once", async () => {
    const write = vi.fn(() => "written");
    const server = await mcpServer({ write });
    const client = clientOf(server.options(transport));
    await client.listTools();
    server.sessions.clear();
    const results = await Promise.all([1, 2, 3].map(() => client.callTool("write")));
    expect(results.map(({ text }) => text)).toEqual(["written", "written", "written"]);
    expect([write.mock.calls.length, server.servers.length]).toEqual([3, 2]);
  });

  test("a call that a crash cut off is repeated only if the tool is safe to repeat", async () => {
    const crashOnce = () =>
      vi
        .fn(() => "done")
        .mockImplementationOnce(async (_, { sendRequest }) => {
          // The client has the stream of this call open once it has answered on it.
          await sendRequest({ method: "ping" }, EmptyResultSchema);
          server.crash();
          return new Promise(() => {});
        });
    const tools = { read: crashOnce(), write: crashOnce() };
    const server = await mcpServer(tools);
    const assistant = relay(server.options(transport));
    expect((await assistant.chat("srv_read")).text).toBe("done");
    expect((await assistant.chat("srv_write")).text).toContain("the connection broke, and the call may or may not");
    expect([tools.read.mock.calls.length, tools.write.mock.calls.length]).toEqual([2, 1]);
  });

  test("an abort reaches the server", async () => {
    const [controller, cancelled] = [new AbortController(), deferred()];
    const wait = (_, { signal }) => {
      signal.addEventListener("abort", cancelled.resolve);
      controller.abort();
      return new Promise(() => {});
    };
    const assistant = relay((await mcpServer({ wait })).options(transport));
    await expect(assistant.chat("srv_wait", controller)).rejects.toMatchObject({ code: "cancelled" });
    await cancelled.promise;
  });

  test("a wrong key and a dead server are each named in one line; a turn outlives the latter", async () => {
    const server = await mcpServer({ f: () => "ok" });
    await expect(relay({ ...server.options(transport), headers: {} }).start()).rejects.toMatchObject({
      code: "auth_failed",
    });
    const assistant = relay(server.options(transport));
    await assistant.start();
    await server.close();
    await expect(relay(server.options(transport)).start()).rejects.toThrow(
      /^The MCP server "srv" cannot be reached at http.*$/,
    );
    expect((await assistant.chat("srv_f")).text).toMatch(/^Error: The MCP server "srv"/);
  });
});

test("a changed list is read again, and `tools` narrows it", async () => {
  const tools = { a: () => "a", b: () => ({ content: [], structuredContent: { n: 1 } }) };
  const server = await mcpServer(tools);
  const names = async (client) => (await client.listTools()).map((tool) => tool.name);
  const client = clientOf(server.options("sse"));
  expect(await client.callTool("b")).toMatchObject({ text: '{"n":1}', structuredContent: { n: 1 } });
  expect(await names(client)).toEqual(["srv_a", "srv_b"]);
  tools.c = () => "c";
  await server.servers[0].sendToolListChanged();
  await expect.poll(() => names(client)).toContain("srv_c");
  expect(await names(clientOf({ ...server.options("http"), tools: ["b"] }))).toEqual(["srv_b"]);
  await expect(names(clientOf({ ...server.options("http"), tools: ["z"] }))).rejects.toThrow("Its tools are: a, b, c");
});

test("turns go on with the last list of a server that has fallen silent", async () => {
  const server = await mcpServer({ f: () => "ok" });
  const assistant = relay({ ...server.options("sse"), timeoutMs: 3_600_000 });
  await assistant.start();
  const asked = vi.fn(() => new Promise(() => {}));
  server.servers[0].setRequestHandler(ListToolsRequestSchema, asked);
  await server.servers[0].sendToolListChanged();
  // The answer to this call comes on the same stream, behind the notice.
  await assistant.chat("srv_f");
  expect((await assistant.chat("srv_f")).text).toBe("ok");
  expect(asked).toHaveBeenCalledOnce();
});

test("a command that does not exist, or that exits, is named", async () => {
  await expect(clientOf({ name: "x", command: join(scratch(), "absent") }).listTools()).rejects.toThrow(
    "did not start (ENOENT)",
  );
  await expect(clientOf({ name: "x", command: process.execPath, args: ["-e", ""] }).listTools()).rejects.toThrow(
    "did not start",
  );
  expect(() => new McpClient({ name: "x" })).toThrow("either a command or");
});

test("a stop in the middle of starting leaves no session open, and does not spoil the next start", async () => {
  const server = await mcpServer({ f: () => "ok" });
  const assistant = relay(server.options("http"));
  const interrupted = expect(assistant.start()).rejects.toMatchObject({ code: "stopped" });
  await Promise.all([assistant.stop(), assistant.start(), interrupted]);
  expect((await assistant.chat("srv_f")).text).toBe("ok");
  expect(server.sessions.size).toBe(1);
});

describe("needsApproval", () => {
  const start = async (needsApproval, options) => {
    const server = await mcpServer({ read: () => "Read", wipe: () => "Wiped" });
    const mcpServers = [new McpClient({ ...server.options("http"), needsApproval })];
    const assistant = new Assistant({ provider: new ScriptedProvider([]), mcpServers, ...options });
    onTestFinished(() => assistant.stop());
    await assistant.start();
    return assistant.getTools().map((tool) => tool.needsApproval);
  };
  const approve = () => ({ approved: true });

  test("marks the tools that it names", async () => {
    expect(await start(["wipe"], { approve })).toEqual([false, true]);
  });

  test("fails the start if it names a tool that the server lacks", async () => {
    await expect(start(["srv_wipe"], { approve })).rejects.toThrow("Its tools are: read, wipe");
  });

  test("fails the start if there is nobody to ask", async () => {
    await expect(start(true)).rejects.toThrow("nobody to ask");
  });
});
