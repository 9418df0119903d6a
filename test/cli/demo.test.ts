import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { openai } from "../../packages/llm/test/dialects.ts";
import { KEY, modelServer } from "../../packages/llm/test/model-server.ts";
import { failure, folderWith, launch, run } from "./command.ts";

const DOCS = {
  "my docs/Hives/Winter.MD":
    "# Wintering\n\n## Feeding\n\nFeed the colony fondant in January.\n\n## Mice\n\nFit a mouse guard in October.\n",
  "my docs/honey.txt": Buffer.from("\ufeffHoney is extracted at 18 % moisture — never more.\r\n", "utf16le"),
  "my docs/broken.pdf": "not a PDF",
};

async function listening(handler) {
  const server = createServer(handler);
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close());
  return server.address().port;
}

test("without a model, --ask quotes the user's own documents with the source, or says that they are silent", async () => {
  const cwd = folderWith(DOCS);
  const env = { OLLAMA_HOST: `127.0.0.1:${await listening((request) => request.destroy())}` };
  const ask = (text, ...flags) => run(["demo", "--docs", "my docs", "--ask", text, ...flags], { cwd, env });
  const [found, other, silent] = await Promise.all([
    ask("When do I fit the mouse guard?"),
    ask("honey moisture", "--json"),
    ask("Who won the cup in October?"),
  ]);
  expect(found).toMatchObject({ code: 0, stderr: expect.stringMatching(/Skipped broken\.pdf.*\n.*without a model/) });
  expect(found.stdout).toBe(
    "> Fit a mouse guard in October.\n\nFrom Hives/Winter.MD › Mice.\n\nSources:\n  Hives/Winter.MD\n",
  );
  expect(JSON.parse(other.stdout)).toMatchObject({
    body: expect.stringContaining("18 % moisture — never"),
    data: { sources: [{ uri: "honey.txt" }] },
    model: null,
  });
  expect(silent).toMatchObject({ code: 0, stdout: "The documents do not answer this.\n" });
});

test("a key in .env chooses the model, which searches the sample handbook", async (context) => {
  const { seen, baseUrl } = await modelServer(
    openai,
    [{ calls: [["retrieve_documents", { query: "refunds" }]] }, "Five days."],
    context,
  );
  const cwd = folderWith({ ".env": `\ufeffOPENAI_API_KEY="${KEY}"\r\n \r\n\tOPENAI_BASE_URL=${baseUrl}\r\n` });
  expect(await run(["demo", "--ask", "Refund time?"], { cwd })).toEqual({
    code: 0,
    stdout: "Five days.\n\nSources:\n  returns.md\n",
    stderr: "",
  });
  expect(seen[0].tools).toEqual(["retrieve_documents"]);
  expect(seen[1].results[0]).toContain("five working days");
});

test("a running Ollama is found, and a model of it that can call tools is used", async () => {
  const port = await listening(async (request, response) => {
    const { model } = request.method === "POST" ? await json(request) : {};
    const answers = {
      "/api/tags": { models: [{ name: "embedder" }, { name: "talker" }] },
      "/api/show": { capabilities: model === "talker" ? ["completion", "tools"] : ["embedding"] },
      "/api/chat": { message: { role: "assistant", content: `I am ${model}.` }, done: true, done_reason: "stop" },
    };
    response.end(`${JSON.stringify(answers[request.url])}\n`);
  });
  const env = { OLLAMA_HOST: `127.0.0.1:${port}`, THREADBUS_MODEL: "auto" };
  expect(await run(["demo", "--ask", "Who?"], { env })).toMatchObject({
    code: 0,
    stdout: "I am talker.\n",
  });
});

test("the desk prints a link to its console, and Ctrl-C stops it cleanly", async () => {
  const desk = launch(["demo", "--model", "none", "--port", "0"]);
  const page = await fetch(await desk.line());
  expect([page.status, page.headers.get("content-type")]).toEqual([200, expect.stringContaining("text/html")]);
  desk.child.kill("SIGINT");
  expect(await desk.ended).toMatchObject({ code: 0, stderr: expect.not.stringMatching(/error|\bat /i) });
});

test("each mistake gets one line with its cause and remedy", async (context) => {
  const { baseUrl } = await modelServer(openai, [], context);
  const badKey = { env: { OPENAI_API_KEY: "sk-wrong-0123456789", OPENAI_BASE_URL: baseUrl } };
  const busy = await listening();
  const mistakes = [
    [["--model", "none", "--docs", "nowhere"], {}, 2, /nowhere.*(Check|Give)/],
    [["--model", "none", "--docs", "."], {}, 2, /no readable documents.*Give --docs/],
    [["--model", "none", "--port", `${busy}`], {}, 1, /port is in use.*another port/],
    [["--port", "http"], {}, 2, /--port.*whole number/],
    [["--modle", "x"], {}, 2, /Did you mean --model/],
    [[], badKey, 1, /^(?!.*sk-wrong).*OPENAI_API_KEY/],
    [["--ask", "Hello?"], badKey, 1, /^(?!.*sk-wrong).*OPENAI_API_KEY/],
  ];
  for (const [flags, options, code, pattern] of mistakes)
    expect(await run(["demo", ...flags], options)).toEqual(failure(code, pattern));
}, 90_000);
