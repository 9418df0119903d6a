// npm run bench -- [NAME…] [--rounds N] [--round-ms MS] [--profile DIR] [--list]
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { messageOf } from "@threadbus/core";
import { a2a } from "./cases/a2a.ts";
import { echoEjabberd, echoProsody } from "./cases/echo.ts";
import { firstToken } from "./cases/first-token.ts";
import { flat } from "./cases/flat.ts";
import { idle } from "./cases/idle.ts";
import { conversations, llmAgent } from "./cases/llm-agent.ts";
import { loading } from "./cases/loading.ts";
import { start } from "./cases/start.ts";
import { turn } from "./cases/turn.ts";
import { workflow } from "./cases/workflow.ts";
import { Bench, type Case, type Settings } from "./harness/bench.ts";
import { hardware } from "./harness/hardware.ts";
import { type Row, tables } from "./harness/rows.ts";

const CASES: Record<string, Case> = {
  conversations,
  "llm-agent": llmAgent,
  "echo-prosody": echoProsody,
  "echo-ejabberd": echoEjabberd,
  a2a,
  turn,
  workflow,
  start,
  flat,
  idle,
  "first-token": firstToken,
  loading,
};

/** Programs with arguments and output of their own. Each runs alone, and only when it is named. */
const STUDIES: Record<string, string> = {
  memory: "Heap and store under long traffic, and with 10,000 open questions",
  replicas: "What replicas on PostgreSQL gain and cost",
  retrieval: "Search quality and speed on a BEIR collection: retrieval FOLDER",
};

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
/** npm runs scripts in the project's root, wherever it was called. */
const given = (path: string): string => resolve(process.env.INIT_CWD ?? ".", path);

function count(flag: string, text: string): number {
  if (!/^[1-9]\d{0,4}$/.test(text)) throw new Error(`--${flag} takes a whole number from 1 to 99999, not "${text}".`);
  return Number(text);
}

function parse(args: string[]): { list: boolean; cases: [string, Case][]; settings: Settings } {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      rounds: { type: "string", default: "7" },
      "round-ms": { type: "string", default: "1000" },
      profile: { type: "string" },
      list: { type: "boolean", default: false },
    },
  });
  for (const name of positionals) {
    if (Object.hasOwn(STUDIES, name)) throw new Error(`"${name}" runs alone: npm run bench -- ${name}`);
    if (Object.hasOwn(CASES, name)) continue;
    throw new Error(`There is no case "${name}". Choose from ${Object.keys({ ...CASES, ...STUDIES }).join(", ")}.`);
  }
  const settings = {
    rounds: count("rounds", values.rounds),
    roundMs: count("round-ms", values["round-ms"]),
    dist: given(process.env.THREADBUS_DIST || here("../dist")),
    profile: values.profile && given(values.profile),
  };
  if (!values.list && !existsSync(join(settings.dist, "index.js"))) {
    throw new Error(`${settings.dist} holds no build. Run \`npm run build\`, or correct THREADBUS_DIST.`);
  }
  const cases = Object.entries(CASES).filter(([name]) => positionals.length === 0 || positionals.includes(name));
  return { list: values.list, cases, settings };
}

/** A case that fails gives no figures, and the others still run. */
async function measure(cases: [string, Case][], settings: Settings): Promise<number> {
  console.log(`${hardware()} Rounds: ${settings.rounds}.`);
  // Each child has a listener that ends it when this process exits.
  process.setMaxListeners(0);
  const rows: Row[] = [];
  let status = 0;
  for (const [name, { about, run }] of cases) {
    console.error(`${name}: ${about}`);
    const bench = new Bench(name, settings);
    try {
      rows.push(...(await run(bench)));
    } catch (error) {
      console.error(`${name} failed: ${messageOf(error)}`);
      status = 1;
    } finally {
      await bench.close();
    }
  }
  console.log(tables(rows));
  return status;
}

async function main(args: string[]): Promise<number> {
  const [first = "", ...rest] = args;
  if (Object.hasOwn(STUDIES, first)) {
    const study = ["--expose-gc", "--import", "tsx", here(`${first}.ts`), ...rest];
    return (
      spawnSync(process.execPath, study, {
        cwd: here(".."),
        env: { ...process.env, INIT_CWD: given(".") },
        stdio: "inherit",
      }).status ?? 1
    );
  }
  const { list, cases, settings } = parse(args);
  if (!list) return measure(cases, settings);
  for (const [name, { about }] of Object.entries(CASES)) console.log(`${name.padEnd(15)}${about}`);
  for (const [name, about] of Object.entries(STUDIES)) console.log(`${name.padEnd(15)}${about} (only when named)`);
  return 0;
}

process.exitCode = await main(process.argv.slice(2)).catch((error) => {
  console.error(messageOf(error));
  return 2;
});
