// The kinds of value in a team file. Each takes what people type, and gives what the library takes.
import { AsyncLocalStorage } from "node:async_hooks";
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { resolve } from "node:path";
import { isRecord, type JsonObject, messageOf, tryParseJid } from "@threadbus/core";
import { isPostgresUrl } from "@threadbus/store";
import { z } from "zod";
import * as flags from "../../arguments.ts";

/** What one value needs to know of the rest of its file. */
export interface Surroundings {
  folder: string;
  domain: string;
  /** The names of the agents and people, by their lower case. */
  accounts: Map<string, string>;
  models: string[];
  knowledge: string[];
}

/** What a custom issue says besides its message. */
export interface Complaint {
  /** The value is no secret, and starts the message. These are the names that it could have been. */
  known?: { values(): Iterable<string> };
  /** The file is right, but this machine lacks something. It matters only to the parts that run here. */
  outside?: boolean;
}

export const surroundings = new AsyncLocalStorage<Surroundings>();

/** A number or boolean whose text would not survive being read as one, such as `007`. */
export class Spelled {
  readonly value: unknown;
  readonly source: string;

  constructor(value: unknown, source: string) {
    this.value = value;
    this.source = source;
  }
}

const meant = (value: unknown): unknown => (value instanceof Spelled ? value.value : value);
const isPlain = (value: unknown): boolean => /^(string|number|boolean)$/.test(typeof meant(value));
const asText = (value: unknown): unknown =>
  value instanceof Spelled ? value.source : isPlain(value) ? String(value) : value;

// A variable always gives text, so numbers and booleans are also read from that.
const asNumber = (value: unknown): unknown =>
  typeof value === "string" && /^\s*-?\d[\d_]*(\.\d+)?\s*$/.test(value)
    ? Number(value.replaceAll("_", ""))
    : meant(value);

function asFlag(value: unknown): unknown {
  const word = String(meant(value)).trim();
  return /^(true|yes|on|1)$/i.test(word) ? true : /^(false|no|off|0)$/i.test(word) ? false : value;
}

export const anyText = z.preprocess(asText, z.string());
export const text = z.preprocess(asText, z.string().min(1));
export const flag = z.preprocess(asFlag, z.boolean());
export const decimal = z.preprocess(asNumber, z.number());
export const whole = (least: number, most = 2 ** 40) => z.preprocess(asNumber, z.int().min(least).max(most));
export const count = whole(1);
export const port = whole(0, 65535);

export const json = z
  .record(z.string(), z.unknown())
  .transform((value): JsonObject => JSON.parse(JSON.stringify(value, (_, inner) => meant(inner))));

/** `schema`, or a plain value that `expand` turns into it. */
export function shorthand<S extends z.ZodType>(schema: S, expand: (plain: unknown) => unknown, empty?: unknown) {
  const widen = (value: unknown): unknown =>
    isPlain(value) ? expand(value) : value === null ? (empty ?? null) : value;
  return z.preprocess(widen, schema).meta({ shorthand: true, ...(empty !== undefined && { emptiable: true }) });
}

/** A key with nothing after it counts as having no entries. */
export const emptiable = <S extends z.ZodType>(schema: S) =>
  z.preprocess((value) => (value === null ? {} : value), schema).meta({ emptiable: true });

export const list = <S extends z.ZodType>(item: S, least = 0) =>
  shorthand(z.array(item).min(least), (one) => [one], []);
export const table = <S extends z.ZodType>(entry: S) => emptiable(z.record(z.string(), entry));

/** Makes every key optional. */
export function optional<Shape extends Record<string, z.ZodType>>(shape: Shape) {
  return z.object(shape).partial().shape;
}

/** Options under the library's names. One that ends in `Ms` is written without it, since its value has a unit. */
export function section<Shape extends Record<string, z.ZodType>>(shape: Shape, ...rules: z.core.$ZodCheck<unknown>[]) {
  const names = new Map(Object.keys(shape).map((name) => [name.replace(/Ms$/, ""), name]));
  const written = Object.fromEntries([...names].map(([key, name]) => [key, shape[name]])) as Shape;
  // The message of this one issue is the list of keys, from which the reader takes its hint.
  const error = ({ code }: { code?: string }) => (code === "unrecognized_keys" ? [...names.keys()].join() : undefined);
  return z
    .strictObject(written, { error })
    .check(...rules)
    .transform((value) => {
      const entries = Object.entries(value).map(([key, inner]) => [names.get(key), inner]);
      return Object.fromEntries(entries) as z.output<z.ZodObject<Shape>>;
    });
}

/** A condition between the keys of a section. It is checked even when their values have mistakes. */
export function rule(message: string, holds: (has: (key: string) => boolean) => boolean): z.core.$ZodCheck<unknown> {
  const test = (value: unknown): boolean => holds((key) => isRecord(value) && value[key] !== undefined);
  return z.refine(test, { error: message, when: ({ value }) => isRecord(value) });
}

type Refuse = (message: string, complaint?: Complaint) => never;

/** Text that `read` turns into something else. Its result does not count once it has called `refuse`. */
export function parsed<T>(read: (value: string, refuse: Refuse, around: Surroundings) => T) {
  return text.transform((input, { issues }) => {
    const refuse: Refuse = (message, params) => {
      issues.push({ code: "custom", message, params, input });
      return z.NEVER;
    };
    return read(input.trim(), refuse, surroundings.getStore() as Surroundings);
  });
}

const time = (toMs: (text: string) => number) =>
  parsed((value, refuse) => {
    try {
      return toMs(value);
    } catch (error) {
      return refuse(`will not do. ${messageOf(error)}`, { known: [] });
    }
  }).meta({ pattern: "^\\d+(\\.\\d+)? ?(ms|s|m|h|d)$" });

export const duration = time(flags.duration);
export const durationOrZero = time(flags.durationOrZero);

export const url = (...schemes: string[]) =>
  parsed((value, refuse) => {
    const { protocol = "", hostname } = URL.parse(value) ?? {};
    if (hostname && schemes.includes(protocol.slice(0, -1))) return value;
    return refuse(`It must be a URL that starts with ${schemes.map((scheme) => `${scheme}://`).join(" or ")}.`);
  });

const URL_START = /^[a-z][a-z\d+]+:\/\//i;

/** Relative to the team file. Backslashes are taken for slashes, so that one file serves every system. */
function absolute(path: string, refuse: Refuse, { folder }: Surroundings): string {
  // A URL would become a folder with its password in the name.
  if (URL_START.test(path)) return refuse("It must be a path on this machine, not a URL.");
  return resolve(folder, path.replaceAll("\\", "/").replace(/^~(?=\/|$)/, homedir));
}

function existing(value: string, refuse: Refuse, around: Surroundings): string {
  const found = absolute(value, refuse, around);
  if (URL_START.test(value) || existsSync(found)) return found;
  // Some put a key or a certificate where its path belongs.
  if (value.includes("-----BEGIN")) return refuse("It must be the path of a file, not its content.");
  return refuse("does not exist. Check the path, which is relative to this file.", { known: [], outside: true });
}

export const path = parsed(absolute);
export const existingPath = parsed(existing);

export const MEMORY = "memory";

function toPlace(value: string, refuse: Refuse, around: Surroundings): string {
  // A slip in this word must not put on the disk what was meant to stay off it.
  return /^(memory\.?|:memory:)$/i.test(value.normalize("NFKC")) ? MEMORY : absolute(value, refuse, around);
}

/** Where state is kept: a path, or `MEMORY`. */
export const place = parsed(toPlace);

/** A `place`, or the URL of a PostgreSQL. */
export const store = parsed((value, refuse, around): string => {
  if (!URL_START.test(value)) return toPlace(value, refuse, around);
  return isPostgresUrl(value) ? value : refuse("It must be a SQLite file, a postgres:// URL or `memory`.");
});

export interface Code {
  file: string;
  /** The name of an export. */
  name: string | undefined;
}

/** `file.js`, or `file.js#name`. */
export const code = parsed((value, refuse, around): Code => {
  const [, file = value, name] = /^(.+)#([\w$]+)$/.exec(value) ?? [];
  return { file: existing(file, refuse, around), name };
});

export const accountName = parsed(
  (value, refuse, around) =>
    around.accounts.get(value.toLowerCase()) ??
    refuse("is not an agent or a person of this file. Add it.", { known: around.accounts }),
);

function toAddress(value: string, refuse: Refuse, around: Surroundings): string {
  const { accounts, domain } = around;
  if (value.includes("@")) {
    return tryParseJid(value)?.full ?? refuse("is not an XMPP address. Write it as name@domain.", { known: [] });
  }
  if (accounts.has(value.toLowerCase())) return `${value.toLowerCase()}@${domain}`;
  return refuse("is not an agent or a person of this file. For someone else, write name@domain.", { known: accounts });
}

/** The name of an agent or a person of the file, or any JID. */
export const address = parsed(toAddress);

function toSender(value: string, refuse: Refuse, around: Surroundings): string {
  const isDomain = !value.includes("@") && (value.includes(".") || value === around.domain) && tryParseJid(value);
  return value === "*" || (isDomain && !around.accounts.has(value.toLowerCase()))
    ? value
    : toAddress(value, refuse, around);
}

/** An address, a domain or `*`. */
export const sender = parsed(toSender);
export const senders = list(sender);

const UNKNOWN_MODEL = "is not in `models`. Add it there, or write it with its vendor, as in ollama/qwen3.";

/** A name in `models`, a model with its vendor, or one of the `words`. */
export const modelOr = (...words: string[]) =>
  parsed((value, refuse, { models }) => {
    const known = [...models, ...words];
    return value.includes("/") || known.includes(value) ? value : refuse(UNKNOWN_MODEL, { known });
  });

export const provider = modelOr();
export const embedder = modelOr("local");

export const knowledgeName = parsed((value, refuse, { knowledge: known }) =>
  known.includes(value) ? value : refuse("is not in `knowledge`. Add it there.", { known }),
);
