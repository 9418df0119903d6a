// Software that shares no code with the server.
import { execFile, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join as joinPath } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import fc from "fast-check";
import { describe, expect, onTestFinished, test } from "vitest";
import { python } from "../../../test/installed.ts";
import { scratch } from "../../../test/scratch.ts";
import { chat, HEADER, network, testServer } from "../test/client.ts";
import { damaged, parse, RUNS, SEED } from "../test/fuzz.ts";
import { forward } from "./stanza.ts";

const interpreter = python(["slixmpp==1.17.0"]);
const script = (name) => fileURLToPath(new URL(`../test/${name}`, import.meta.url));

test("stock @xmpp/client logs in with STARTTLS", async () => {
  const account = await (await testServer()).account("ann");
  const NODE_EXTRA_CA_CERTS = joinPath(scratch(), "ca.pem");
  writeFileSync(NODE_EXTRA_CA_CERTS, account.ca);
  const args = ["--import", "tsx", script("stock-client.ts"), JSON.stringify(account)];
  const options = { env: { ...process.env, NODE_EXTRA_CA_CERTS }, timeout: 100_000 };
  expect((await promisify(execFile)(process.execPath, args, options)).stdout).toBe("round trip\n");
});

describe.skipIf(!interpreter)("Python", () => {
  test.each([
    ["SCRAM-SHA-256", false],
    ["SCRAM-SHA-1", true],
    ["PLAIN", false],
  ])("slixmpp logs in with %s (registering: %s), subscribes and chats", async (mechanism, register) => {
    const { server, join } = await network({ registration: register });
    const [jid, password] = ["py@localhost", "sécret 漢字"];
    if (!register) await server.account("py", { password });
    const ann = await join("ann");
    const child = spawn(interpreter, [script("slixmpp_echo.py")], { stdio: ["pipe", "pipe", "inherit"] });
    onTestFinished(() => void child.kill());
    const exit = once(child, "exit");
    child.stdin.end(JSON.stringify({ jid, password, port: server.port, ca: server.ca, mechanism, register }));
    expect(String((await Promise.race([once(child.stdout, "data"), exit]))[0])).toMatch(/^server/);
    ann.send(`${chat(jid, "é &lt;a&gt; 😀", "1")}<presence type='subscribe' to='${jid}'/>`);
    expect((await ann.next("message")).getChildText("body")).toBe("É <A> 😀");
    await ann.next(({ name, attrs }) => name === "presence" && !attrs.type && attrs.from.startsWith(`${jid}/`));
    await ann.send(chat(jid, "bye")).next(({ attrs }) => attrs.type === "unavailable");
    expect((await exit)[0]).toBe(0);
  });

  test("expat reads everything that the parser lets through from damaged streams", () => {
    const passed = fc
      .sample(damaged, { seed: SEED, numRuns: 10 * RUNS })
      .flatMap((bytes) => parse(Buffer.concat([Buffer.from(HEADER), bytes])).events.slice(1))
      .flatMap(({ element }) => (element && !element.prefix ? [forward(element)] : []));
    const check = `
import json, sys, xml.etree.ElementTree as tree
for stanza in json.load(sys.stdin.buffer):
    try: tree.fromstring(stanza)
    except tree.ParseError as error: print(error, ascii(stanza))`;
    expect(passed.length).toBeGreaterThan(RUNS);
    expect(execFileSync(interpreter, ["-c", check], { input: JSON.stringify(passed), encoding: "utf8" })).toBe("");
  });
});
