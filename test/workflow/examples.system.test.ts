import { execFile } from "node:child_process";
import { cpSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { promisify } from "node:util";
import { listen } from "@threadbus/core";
import { expect, onTestFinished, test } from "vitest";
import { csv } from "../../packages/workflow/test/flows.ts";
import { folderWith, ROOT } from "../cli/command.ts";
import { scratch } from "../scratch.ts";
import { json } from "./command.ts";
import { rabbitServer, startRabbit } from "./rabbitmq.ts";

const example = (path) => join(ROOT, "examples/workflows", path);
const TEA = ["--state", '{"item": "tea", "quantity": 2}'];

test("the refund example records an approved refund, and knows an unknown order", async () => {
  const cwd = scratch();
  cpSync(example("refund"), cwd, { recursive: true });
  expect((await json(["run", "refund.csv"], { cwd, input: "1001\napprove\n" })).outputs.answer).toBe(
    "Order 1001 is refunded.",
  );
  expect((await json(["run", "refund.csv"], { cwd, input: "7\n" })).outputs.answer).toBe("There is no order 7.");
  expect(readFileSync(join(cwd, "refunds.csv"), "utf8")).toBe("id,customer,amount\n1001,Ana,24.5\n");
});

test.skipIf(!rabbitServer())("one graph publishes to RabbitMQ, and another consumes the message once", async () => {
  const rabbit = await startRabbit();
  onTestFinished(rabbit.stop);
  const run = (graph, ...more) =>
    json(["run", example(`rabbitmq/orders.csv::${graph}`), "-m", example("rabbitmq/host.ts"), ...more], {
      env: { AMQP_URL: rabbit.url },
    });
  expect(await run("Place", ...TEA)).toMatchObject({ success: true });
  expect((await run("Ship")).outputs.answer).toBe("Packing 2 of tea.");
  expect((await run("Ship")).outputs.answer).toBe("No orders.");
});

test("the registry example passes over an instance that is down", async () => {
  const serve = async (status, body) => {
    const server = createServer((_, response) => response.writeHead(status).end(JSON.stringify(body)));
    onTestFinished(() => void server.close());
    return `http://127.0.0.1:${await listen(server, "The test's server", "127.0.0.1", 0)}`;
  };
  const env = { REGISTRY_URL: await serve(200, [await serve(503, {}), await serve(200, { price: 4 })]) };
  const { outputs } = await json(["run", example("registry/quote.csv"), "-m", example("registry/host.ts"), ...TEA], {
    env,
  });
  expect(outputs.answer).toBe("tea costs 4.");
});

test("what scaffold writes compiles under strict against the published types, and runs", async () => {
  const compilerOptions = {
    typeRoots: [join(ROOT, "node_modules/@types")],
    paths: { threadbus: [join(ROOT, "dist/index.d.ts")] },
  };
  const cwd = folderWith({
    "package.json": '{"type": "module"}',
    "tsconfig.json": JSON.stringify({
      extends: join(ROOT, "tsconfig.json"),
      compilerOptions,
      include: ["nodes", "functions"],
    }),
    "a.csv": csv(
      {
        type: "custom:WeatherAPI",
        context: "services: llm|storage",
        inputs: "city|wind-speed",
        output: "a|b",
        description: "Ends */ a comment",
        ok: "func:pick|B",
      },
      { node: "B", type: "func:tidy", inputs: "a", output: "c", edge: "C" },
      { node: "C", type: "plain_agent", inputs: "func:gather", output: "d" },
    ),
  });
  expect((await json(["scaffold", "a.csv"], { cwd })).written).toHaveLength(5);
  const compiled = await promisify(execFile)(process.execPath, [
    join(ROOT, "node_modules/typescript/bin/tsc"),
    "-p",
    cwd,
  ]).catch((error) => error);
  expect(compiled.stdout).toBe("");
  expect(await json(["run", "a.csv", "-s", '{"city": "Oslo"}'], { cwd })).toMatchObject({
    success: true,
    outputs: { d: { c: { a: { city: "Oslo" } } } },
  });
});
