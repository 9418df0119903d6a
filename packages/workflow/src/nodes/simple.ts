// Types that only work on their inputs. Their wording is AgentMap's, since workflows and their tests depend on it.
import type { Json, JsonObject } from "@threadbus/core";
import type { Action, Outcome, Setup, Site } from "../engine/node.ts";
import { fill, spell } from "../engine/values.ts";
import { fieldsOf } from "../format/definition.ts";
import { Settings } from "../settings.ts";

const FALLBACK_FIELDS = ["should_succeed", "succeed", "branch", "input"];
const SUCCESS_VALUES = ["true", "yes", "success", "succeed", "1", "t", "y"];
const FAILURE_VALUES = ["false", "no", "failure", "fail", "0", "f", "n"];

/** `say` gets the inputs, and the words that quote the prompt. */
async function wording(
  site: Site,
  say: (inputs: JsonObject, quote: string, options: JsonObject) => Outcome,
): Promise<Action> {
  const template = await site.template();
  return {
    safety: "pure",
    run: ({ inputs, options }) => say(inputs, template && ` with prompt: '${fill(template, inputs)}'`, options),
  };
}

function pairs(inputs: JsonObject): string {
  return Object.entries(inputs)
    .map(([name, value]) => `${name}=${spell(value)}`)
    .join(", ");
}

const withInputs = (list: string): string => list && ` with inputs: ${list}`;

export const defaultNode: Setup = (site) =>
  wording(site, (_, quote) => ({ value: `[${site.node.name}] DefaultAgent executed${quote}` }));

export const success: Setup = (site) =>
  wording(site, (inputs, quote) => ({
    value: `SUCCESS: ${site.node.name} executed${withInputs(pairs(inputs))}${quote}`,
  }));

export const failure: Setup = (site) =>
  wording(site, (inputs, quote) => {
    const start = `${site.node.name} executed (will set last_action_success=False)`;
    return {
      ok: false,
      value: `${start}${withInputs(Object.keys(inputs).join(", "))}${quote} (Will force FAILURE branch)`,
    };
  });

export const echo: Setup = async (site) => {
  const template = await site.template();
  return {
    safety: "pure",
    run({ inputs }) {
      if (template.includes("{")) return { value: fill(template, inputs) };
      const values = Object.values(inputs);
      if (values.length === 0) return { value: template || "No input provided to echo" };
      return { value: values.length === 1 ? values[0] : inputs };
    },
  };
};

export const branching: Setup = (site) =>
  wording(site, (inputs, quote, options) => {
    const settings = new Settings(options);
    const names = Object.keys(inputs);
    const main = settings.text("success_field") ?? names[0] ?? "success";
    const name = [main, ...(settings.list("fallback_fields") ?? FALLBACK_FIELDS)].find((each) => names.includes(each));
    const ok =
      (name === undefined ? undefined : verdict(inputs[name], settings)) ?? settings.flag("default_result") ?? true;
    const reason =
      name === undefined
        ? `using default behavior (no '${main}' field found)`
        : `based on '${name}' = ${spell(inputs[name])}`;
    const detail = names.length > 0 ? ` ${reason} [inputs: ${pairs(inputs)}]` : "";
    const [verb, branch] = ok ? ["SUCCEED", "SUCCESS"] : ["FAIL", "FAILURE"];
    return { ok, value: `BRANCH: ${site.node.name} will ${verb}${detail}${quote} (Will trigger ${branch} branch)` };
  });

function verdict(value: Json | undefined, settings: Settings): boolean | undefined {
  if (typeof value === "object" || value === undefined) return undefined;
  const isIn = (option: string, usual: string[]): boolean => {
    const given = settings.get(option) ?? usual;
    const words = Array.isArray(given) ? given : fieldsOf(String(given));
    return words.some((word) => String(word).toLowerCase() === String(value).trim().toLowerCase());
  };
  if (isIn("success_values", SUCCESS_VALUES)) return true;
  if (isIn("failure_values", FAILURE_VALUES)) return false;
  return typeof value === "string" ? undefined : Boolean(value);
}
