// `http` and `graphql`. The state fills the path, the query and the body of a request, and nothing else.
import { type Json, type JsonObject, ThreadbusError } from "@threadbus/core";
import type { Call, Setup, Site } from "../engine/node.ts";
import { copy, field, fill, placeholdersOf, spell } from "../engine/values.ts";
import { Flaw } from "../format/diagnostics.ts";
import { badOption, Settings } from "../settings.ts";
import { Endpoint } from "./endpoint.ts";

const METHODS = ["GET", "HEAD", "OPTIONS", "PUT", "DELETE", "POST", "PATCH"] as const;
const ORIGIN = /^https?:\/\/[^/?#\\]*/i;

/** JSON's spelling, not Python's: another program reads it. */
const asText = (value: Json): string =>
  typeof value === "string" ? value : value === null ? "" : JSON.stringify(value);

/** How a value stays text in a body that the row writes out, by the body's content type. */
const ESCAPES: [type: RegExp, escape: (value: Json) => string][] = [
  [/json/i, (value) => (typeof value === "string" ? JSON.stringify(value).slice(1, -1) : JSON.stringify(value))],
  [/xml|html/i, (value) => asText(value).replace(/[<>&"']/g, (char) => `&#${char.charCodeAt(0)};`)],
  [/urlencoded/i, inUrl],
];

function inUrl(value: Json): string {
  return encodeURIComponent(asText(value).toWellFormed());
}

export const http: Setup = (site) => {
  const atLoad = new Settings(site.options);
  const method = atLoad.oneOf("method", METHODS) ?? "GET";
  const repeatable = atLoad.flag("idempotent") ?? (method !== "POST" && method !== "PATCH");
  const whole = atLoad.oneOf("result", ["body", "response"]) === "response";
  const endpoint = endpointOf(site, site.node.prompt);
  if ((method === "GET" || method === "HEAD") && atLoad.get("body", "form") !== undefined) {
    throw badOption(`A ${method} request has no body. Set the option method, or send the values as params.`);
  }
  return {
    safety: repeatable ? "idempotent" : "effect",
    async run(call) {
      const settings = new Settings(call.options);
      const url = urlOf(settings.text("url") ?? site.node.prompt, call.inputs);
      for (const [name, value] of pairsOf(settings.object("params"), call.inputs)) url.searchParams.append(name, value);
      const response = await endpoint.send({ url, method, repeatable, ...bodyOf(method, settings, call) }, call);
      return { value: whole ? response : response.body };
    },
  };
};

export const graphql: Setup = async (site) => {
  const atLoad = new Settings(site.options);
  const query = atLoad.text("query") ?? (await site.host.prompts.resolve(site.node.prompt));
  if (!query) throw badOption("A graphql node needs a query. Write it in the Prompt, or as the option query.");
  const repeatable = atLoad.flag("idempotent") ?? !/\bmutation\b/.test(query);
  const endpoint = endpointOf(site, "");
  return {
    safety: repeatable ? "idempotent" : "effect",
    async run(call) {
      const settings = new Settings(call.options);
      const given = settings.object("variables");
      const variables = given ? filled(given, call.inputs) : call.inputs;
      const body = JSON.stringify({ query, variables, operationName: settings.text("operation_name") });
      const url = urlOf(settings.text("url") ?? "", call.inputs);
      const response = await endpoint.send({ url, method: "POST", repeatable, body, type: "application/json" }, call);
      const [errors, data] = [field(response.body, "errors"), field(response.body, "data")];
      if (data !== undefined && !(Array.isArray(errors) && errors.length > 0)) return { value: data };
      const told = spell(field(field(errors, "0"), "message") ?? "its reply is not GraphQL").slice(0, 300);
      throw new ThreadbusError("tool_failed", `${url.host} did not answer the query: ${told}`);
    },
  };
};

function endpointOf({ options, inputs, lacks, warn }: Site, prompt: string): Endpoint {
  const settings = new Settings(options);
  const column = settings.text("url") || !prompt ? "Context" : "Prompt";
  const template = settings.text("url") ?? prompt;
  const origin = ORIGIN.exec(template)?.[0] ?? "";
  if (column === "Prompt" && /^env:|\$\{/.test(template))
    throw new Flaw("InvalidOption", column, "Variables are read in the Context only. Write this as the option url.");
  if (/[{}]/.test(origin) || template.startsWith("{")) {
    throw new Flaw(
      "InvalidOption",
      column,
      "A placeholder may not stand in a URL's host. Write the host, or take it from env:.",
    );
  }
  if (!URL.canParse(origin) || origin.includes("@")) {
    const message =
      "The url must start with http:// or https:// and a host, and hold no password. Check it, and any variable in it.";
    throw new Flaw("InvalidOption", column, message);
  }
  const names = inputs.map(({ to }) => to);
  const unknown = placeholdersOf(template).find(lacks);
  if (unknown)
    throw new Flaw("InvalidOption", column, `{${unknown}} is not among the Input_Fields. Add it.`, [unknown, names]);
  copy([options.params ?? null, options.form ?? null, options.body ?? null, options.variables ?? null], (text) => {
    for (const name of placeholdersOf(text).filter(lacks)) {
      const message = `{${name}} is sent as it is, because it is not among the Input_Fields.`;
      warn(new Flaw("UnknownPlaceholder", "Context", message, [name, names]));
    }
    return text;
  });
  for (const [name, value] of Object.entries(settings.object("headers") ?? {})) {
    if (!placeholdersOf(String(value)).some((each) => !lacks(each))) continue;
    throw badOption(`The header ${name} has a placeholder, but the state may not set a header. Use env: or the body.`);
  }
  return new Endpoint(settings);
}

function urlOf(template: string, inputs: JsonObject): URL {
  const origin = ORIGIN.exec(template)?.[0] ?? "";
  const rest = template.slice(origin.length);
  const [path = ""] = rest.split(/[?#]/);
  const segments = path.split("/").filter((segment) => placeholdersOf(segment).length > 0);
  // Encoding leaves dots as they are, and an empty value would address the whole collection instead of one member.
  const strays = segments.find((segment) => /^\.{0,2}$|[{}]/.test(fill(segment, inputs, inUrl)));
  if (!strays) return new URL(origin + fill(rest, inputs, inUrl));
  throw new ThreadbusError(
    "invalid_input",
    `${strays} in the URL's path is missing, empty or only dots. Give it a value.`,
  );
}

/** A string that is one placeholder becomes the value itself, with its type. */
function filled<T extends Json>(template: T, inputs: JsonObject, write = asText): T {
  return copy(template, (text) => {
    const whole = field(inputs, /^\{([^{}]+)\}$/.exec(text)?.[1] ?? "");
    return whole === undefined ? fill(text, inputs, write) : whole;
  });
}

function pairsOf(template: JsonObject | undefined, inputs: JsonObject): [string, string][] {
  return Object.entries(filled(template ?? {}, inputs)).flatMap(([name, value]) =>
    [value ?? []].flat().map((item): [string, string] => [name, asText(item)]),
  );
}

function bodyOf(method: string, settings: Settings, { inputs }: Call): { body?: string; type?: string } {
  const form = settings.object("form");
  if (form)
    return { body: String(new URLSearchParams(pairsOf(form, inputs))), type: "application/x-www-form-urlencoded" };
  const template = settings.get("body");
  if (template === undefined && !method.startsWith("P")) return {};
  const [, type] =
    Object.entries(settings.object("headers") ?? {}).find(([name]) => /^content-type$/i.test(name)) ?? [];
  const [, write] = (typeof template === "string" && ESCAPES.find(([pattern]) => pattern.test(String(type)))) || [];
  const value = template === undefined ? inputs : filled(template, inputs, write);
  if (typeof value === "string") return { body: value, type: "text/plain; charset=utf-8" };
  return { body: JSON.stringify(value), type: "application/json" };
}
