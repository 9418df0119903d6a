import { isRecord, type Json, parseJid, parseJson, ThreadbusError } from "@threadbus/core";
import type { Setup } from "../engine/node.ts";
import { fill } from "../engine/values.ts";
import type { WorkflowServices } from "../services.ts";
import { badOption, Settings } from "../settings.ts";
import { messageFor } from "./llm.ts";

const TIMEOUT_MS = 600_000;

/** Asks another agent. The address comes from the row alone, never from the state. */
export const agent: Setup = async (site) => {
  const template = await site.template();
  const atLoad = new Settings(site.options);
  const address = atLoad.text("to", "jid");
  if (!address) throw badOption("An agent node needs an address. Write to:name@domain in its Context.");
  parseJid(address);
  const wantsData =
    (atLoad.oneOf("result", ["body", "data"]) ?? (site.outputs.length > 1 ? "data" : "body")) === "data";
  return {
    safety: "idempotent",
    services: ["agents"],
    async run({ id, inputs, options, run, idempotencyKey }) {
      const settings = new Settings(options);
      const to = settings.text("to", "jid") ?? address;
      const timeoutMs = settings.milliseconds("timeout_seconds") ?? TIMEOUT_MS;
      // A resumed run collects the answer to the same request, and gives it no more time.
      const deadline = await run.pin(`${id}!deadline`, () => Date.now() + timeoutMs);
      const { body, data } = await (run.services.agents as WorkflowServices["agents"]).request(
        to,
        messageFor(template, inputs),
        {
          data: inputs,
          thread: fill(settings.text("thread") ?? "", inputs) || undefined,
          timeoutMs: Math.max(1, deadline - Date.now()),
          signal: run.signal,
          idempotencyKey,
        },
      );
      const workflow = isRecord(data) && typeof data.status === "string" && isRecord(data.outputs) ? data : undefined;
      if (workflow?.status === "paused") {
        throw new ThreadbusError(
          "invalid_output",
          `The workflow at ${to} has paused. Give its waiting nodes someone to ask.`,
        );
      }
      return { value: wantsData ? ((workflow?.outputs ?? data ?? parseJson(body) ?? body) as Json) : body };
    },
  };
};
