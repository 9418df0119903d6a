import { execFile } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { openai } from "../../packages/llm/test/dialects.ts";
import { KEY, modelServer } from "../../packages/llm/test/model-server.ts";
import { scratch } from "../scratch.ts";
import { interpreter } from "../spade/python.ts";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const { scripts } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));

/** Runs the script `example`, with none of this machine's variables and in a folder without its `.env`. */
function example(args, { env = {}, cwd = scratch(), answers = [] } = {}) {
  const [loader, runner] = scripts.example.split(" ");
  const options = {
    cwd,
    env: { PATH: process.env.PATH, TSX_TSCONFIG_PATH: join(ROOT, "tsconfig.json"), ...env },
    timeout: 110_000,
  };
  return new Promise((resolve) => {
    const child = execFile(
      join(ROOT, "node_modules/.bin", loader),
      [join(ROOT, runner), ...[args].flat()],
      options,
      (_, stdout, stderr) => resolve({ code: child.exitCode, stdout, stderr }),
    );
    // Standard input stays open, as a terminal's does, until a question comes for which there is no answer.
    let shown = "";
    child.stdout.on("data", (text) => {
      shown += text;
      if (!shown.endsWith("Type your answer:\n")) return;
      if (answers.length > 0) child.stdin.write(`${answers.shift()}\n`);
      else child.stdin.end();
    });
  });
}

const printed = (...lines) => ({ code: 0, stdout: `${lines.join("\n")}\n`, stderr: "" });
const named = (server) => ({ THREADBUS_MODEL: openai.model, OPENAI_BASE_URL: server.baseUrl, OPENAI_API_KEY: KEY });
const deskLines = ({ stdout }) => stdout.match(/^desk: .*/gm);

describe("with a scripted model", () => {
  test("first-agent remembers the conversation, and a key alone reaches no model", async (t) => {
    const server = await modelServer(openai, [], t);
    expect(await example("first-agent", { env: { ...named(server), THREADBUS_MODEL: "" } })).toEqual(
      printed(
        "Model: scripted",
        "me: My name is Ada.",
        "assistant: Hello, Ada.",
        "me: What is my name?",
        'assistant: You told me: "My name is Ada."',
      ),
    );
    expect(server.seen).toEqual([]);
  });

  test("tools refuses a wrong argument, and runs the corrected call", async () => {
    const { stdout, ...rest } = await example("tools");
    expect(rest).toEqual({ code: 0, stderr: "" });
    expect(stdout).toMatch(
      /^Model: scripted\ncount_stock: Error.*"bell".*\ncount_stock: 12\n.*We have 12 helmets\.\n$/,
    );
  });

  test("retrieval shows the staff's document to one assistant only", async () => {
    expect(await example("retrieval")).toEqual(
      printed(
        "Model: scripted",
        "shop@localhost: Customers get a discount of 5% on a second bicycle.",
        "intranet@localhost: The staff discount is 30%.",
      ),
    );
  });

  test("human-expert passes on an answer, and refunds after an approval", async () => {
    const run = await example("human-expert", { answers: ["Yes, for 20 euros.", "approve"] });
    expect(run).toMatchObject({ code: 0, stderr: "", stdout: expect.stringContaining('"euros": 600') });
    expect(deskLines(run)).toEqual(["desk: Our expert says: Yes, for 20 euros.", "desk: Refunded 600 euros."]);
  });

  test("human-expert refunds nothing when nobody is at the terminal", async () => {
    const run = await example("human-expert");
    expect(run).toMatchObject({ code: 0, stdout: expect.not.stringContaining("Refunded") });
    expect(deskLines(run)[1]).toContain("expert@localhost rejected it");
  });

  test("coordinator asks both subagents, and joins their answers", async () => {
    const { stdout, ...rest } = await example("coordinator");
    expect(rest).toEqual({ code: 0, stderr: "" });
    const [model, one, other, answer] = stdout.split("\n");
    expect([model, ...[one, other].sort(), answer]).toEqual([
      "Model: scripted",
      "lead@localhost asks shipping: How long does a parcel take to Oslo?",
      "lead@localhost asks stock: How many helmets are there?",
      "lead: We have 12 helmets. Parcels take three days.",
    ]);
  });

  test("behaviours haggles until the seller accepts", async () => {
    expect(await example("behaviours")).toEqual(
      printed("80 euros: refused", "90 euros: refused", "100 euros: accepted", "Bought for 100 euros."),
    );
  });

  test("mcp lists two of the server's tools, and calls one", async () => {
    expect(await example("mcp")).toEqual(
      printed(
        "Model: scripted",
        "everything_echo: Echoes back the input string",
        "everything_get-sum: Returns the sum of two numbers",
        "assistant: The sum of 1250 and 349 is 1599.",
      ),
    );
  });

  test("feedback on the first answer changes the second", async () => {
    const { stdout, ...rest } = await example("feedback");
    expect(rest).toEqual({ code: 0, stderr: "" });
    expect(stdout.match(/^(Model:|assistant:|-) .*/gm)).toEqual([
      "Model: scripted",
      "assistant: Your order is late.",
      "- Apologise first.",
      "assistant: We are sorry: your order is late.",
    ]);
  });

  test("csv-workflow drafts from the file, pauses, and goes on after the approval", async () => {
    expect(await example("csv-workflow")).toEqual(
      printed(
        "Model: scripted",
        "paused: Send this? Refunds take five working days",
        "completed: Sent: Refunds take five working days",
      ),
    );
  });

  test("researcher answers from the handbook, and names the file", async () => {
    expect(await example("researcher")).toEqual(
      printed(
        "Model: scripted",
        "researcher: Refunds take five working days from the day that the return reaches the warehouse.",
        "Source: returns.md",
      ),
    );
  });

  test.skipIf(!interpreter)("spade answers through a Python agent", async () => {
    expect(await example("spade", { env: { PYTHON: interpreter } })).toMatchObject({
      code: 0,
      stdout: "Model: scripted\nlead: The researcher says: The warranty lasts two years.\n",
    });
  });
});

describe("with a model named", () => {
  const withModel = readdirSync(join(ROOT, "examples"))
    .filter((file) => file.endsWith(".ts") && !["run.ts", "behaviours.ts"].includes(file))
    .map((file) => file.slice(0, -3));

  test.for(withModel)("%s says so, and prints that model's answer", async (name, t) => {
    t.skip(name === "spade" && !interpreter);
    const server = await modelServer(openai, Array(4).fill("Refunds are up to the model."), t);
    const { code, stdout } = await example(name, { env: { ...named(server), PYTHON: interpreter } });
    expect([code, stdout.split("\n")[0]]).toEqual([0, `Model: ${openai.model}`]);
    expect(stdout).toContain("Refunds are up to the model.");
  });

  test("researcher searches with the model's words, and gives it what it found", async (t) => {
    const hiccup = { status: 503, headers: { "retry-after": "0.001" } };
    const server = await modelServer(openai, ["exchanges", hiccup, "Within 60 days."], t);
    const { stdout } = await example("researcher", { env: named(server) });
    expect(stdout).toContain("researcher: Within 60 days.\nSource: returns.md\n");
    expect(server.seen[2]).toMatchObject({
      system: expect.stringContaining("A frame of the wrong size"),
      user: ["When do I get my money back?"],
    });
  });

  test("the name may stand in .env, and `none` in the environment overrules it", async (t) => {
    const server = await modelServer(openai, ["Plenty."], t);
    const cwd = scratch();
    const lines = Object.entries(named(server)).map((pair) => pair.join("="));
    writeFileSync(join(cwd, ".env"), lines.join("\n"));
    expect(await example("tools", { cwd })).toEqual(printed(`Model: ${openai.model}`, "assistant: Plenty."));
    expect((await example("tools", { cwd, env: { THREADBUS_MODEL: "none" } })).stdout).toMatch(/^Model: scripted\n/);
  });
});

describe("a mistake", () => {
  test.for([
    ["in the name lists the names", ["frist-agent"], /^There is no example "frist-agent"\. .* first-agent, .*\n$/],
    ["of giving no name does too", [], /^Run `npm run example NAME` .* first-agent, .*\n$/],
    ["of giving the model as a flag names the variable", ["tools", "--model", "x"], /THREADBUS_MODEL/],
  ])("%s", async ([, args, message]) => {
    expect(await example(args)).toEqual({ code: 2, stdout: "", stderr: expect.stringMatching(message) });
  });

  test("in the key ends the program with the cause", async (t) => {
    const server = await modelServer(openai, [], t);
    const { code, stderr } = await example("first-agent", { env: { ...named(server), OPENAI_API_KEY: "wrong" } });
    expect([code, stderr]).toEqual([1, expect.stringMatching(/^error: .*key/m)]);
  });

  test("in PYTHON says what is needed", async () => {
    const { code, stderr } = await example("spade", { env: { PYTHON: join(scratch(), "python") } });
    expect([code, stderr]).toEqual([1, expect.stringContaining("Python 3.11 or 3.12")]);
  });
});
