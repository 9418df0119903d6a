// Real SPADE-LLM agents, all in one Python process. Their models and retrievers are functions of the test.
import { readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { afterAll, beforeAll, onTestFinished } from "vitest";
import { python } from "../installed.ts";
import { daemon } from "../servers/daemon.ts";
import { deferred } from "../team.ts";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

export const interpreter = python(
  readFileSync(here("../../examples/spade/requirements.txt"), "utf8").trim().split("\n"),
);

/** Without these, LiteLLM fetches its price list at import, and it and Chroma report their use. */
const OFFLINE = { LITELLM_LOCAL_MODEL_COST_MAP: "True", LITELLM_TELEMETRY: "False", ANONYMIZED_TELEMETRY: "False" };

/** Starts the process for the enclosing suite. */
export function usePython() {
  const calls = new Map();
  const scripts = new Map();
  let host;
  let lastId = 0;
  let log = "";

  function call(op, fields) {
    const outcome = deferred();
    calls.set(++lastId, outcome);
    host.child.stdin.write(`${JSON.stringify({ id: lastId, op, ...fields })}\n`);
    return outcome.promise;
  }

  async function take({ id, ask, agent, value, error }) {
    if (ask === undefined) return error ? calls.get(id).reject(new Error(error)) : calls.get(id).resolve(value);
    try {
      await call("answer", { number: ask, value: await scripts.get(agent)(value) });
    } catch (failure) {
      await call("answer", { number: ask, error: failure.message });
    }
  }

  beforeAll(async () => {
    host = daemon([interpreter, here("host.py")], tmpdir(), OFFLINE);
    host.child.stderr.on("data", (text) => {
      log = (log + text).slice(-4000);
    });
    createInterface(host.child.stdout).on("line", (line) => take(JSON.parse(line)));
    const died = new Promise((_, reject) => host.child.on("close", () => reject(new Error(`Python ended:\n${log}`))));
    await Promise.race([call("lookups"), died]);
  });
  afterAll(() => host?.end(true));

  return {
    /** The names of other machines that Python has tried to look up. */
    lookups: () => call("lookups"),

    /** `script` is the agent's model, retriever, display or behaviour. `options` are Python's own. */
    async start(kind, { jid, password, service }, script, options = {}) {
      const asked = [];
      scripts.set(jid, (value) => {
        asked.push(value);
        return script?.(value);
      });
      await call("start", { kind, jid, password, port: Number(new URL(service).port), ...options });
      onTestFinished(() => call("stop", { jid }));
      return {
        jid,
        /** What the script has been given. */
        asked,
        send: (...messages) => call("send", { jid, messages }),
        type: (text) => call("type_line", { jid, text }),
        /** Every message that has reached it, whether or not a template matched. */
        received: () => call("received", { jid }),
      };
    },
  };
}
