// The one definition of a team file. The reader checks against it, and the JSON Schema is generated from it.
import { tryParseJid } from "@threadbus/core";
import { z } from "zod";
import { agent, password, store } from "./agent-kinds.ts";
import * as v from "./values.ts";

const { count, duration, existingPath, flag, list, optional, port, rule, section, table, text } = v;

const domain = v.parsed((value, refuse) => {
  const jid = tryParseJid(value);
  if (jid && jid.full === jid.domain && !/[:,]/.test(value)) return jid.domain;
  return refuse("is not a domain. Give one such as example.com.", { known: [] });
});

/** The keys of `server` that only the embedded one has. */
export const embeddedOnly = optional({
  host: text.describe("The address to listen on. Default 127.0.0.1"),
  port: port.describe("Default: 5222, or a free one"),
  websocketPort: port,
  registration: flag.describe("Lets anyone who reaches the port create an account"),
  store: v.place.describe("A SQLite file, or `memory`. Default: server.db in `stateDir`"),
  tls: section({ cert: existingPath, key: existingPath, ca: existingPath.optional() }),
  limits: section(
    optional({
      stanzaBytes: count,
      loginStanzaBytes: count,
      depth: count,
      loginAttempts: count,
      loginTimeoutMs: duration,
      idleMs: duration,
      stallTimeoutMs: duration,
      backlogBytes: count,
      offlineBytes: count,
      offlineExpiryMs: duration,
      contacts: count,
      connections: count,
      accounts: count,
    }),
  ),
});

const server = section({
  ...optional({
    domain: domain.describe("What follows the @ in every address. Default localhost"),
    service: list(v.url("xmpp", "xmpps", "ws", "wss"), 1).describe("The server's URL, or several to try in turn"),
    embedded: flag.describe("Whether `up` runs the server. Default: only when there is no `service`"),
    ca: existingPath.describe("The certificates to trust, in PEM. Default: the embedded server's, else the system's"),
    allowCleartext: flag,
    register: flag.describe("Creates missing accounts by in-band registration"),
  }),
  ...embeddedOnly,
});

const level = z.enum(["low", "medium", "high", "critical"]);
const circuitBreaker = section(optional({ failures: count, cooldownMs: duration }));
const byLevel = { low: list(text), medium: list(text), high: list(text), critical: list(text) };

const model = z.discriminatedUnion("kind", [
  section({
    kind: z.literal("llm").optional(),
    model: text.describe(
      "Such as openai/gpt-5-nano or ollama/qwen3; `auto` takes whichever is found, and `none` quotes",
    ),
    ...optional({
      apiKey: text.describe("Default: the vendor's own variable, such as OPENAI_API_KEY"),
      baseUrl: text,
      headers: table(text),
      temperature: v.decimal,
      maxTokens: count,
      contextWindow: count,
      extraBody: v.json,
      timeoutMs: duration,
      maxRetries: v.whole(0),
      fallbacks: list(v.provider),
      circuitBreaker,
    }),
  }),
  section({
    kind: z.literal("router"),
    models: z.array(
      section({ model: text, ...optional({ provider: v.provider, complexity: list(level), costTier: level }) }),
    ),
    ...optional({
      taskTypes: table(
        section(optional({ defaultComplexity: level, keywords: section(optional(byLevel)), prefer: list(text) })),
      ),
      activities: table(section(optional({ ...byLevel, any: list(text) }))),
      taskType: text,
      activity: text,
      complexity: level,
      autoDetect: flag,
      preferQuality: flag,
      preferSpeed: flag,
      prefer: list(text),
      exclude: list(text),
      maxCostTier: level,
      costOptimization: flag,
      retryWithLowerComplexity: flag,
      fallback: text,
      circuitBreaker,
    }),
  }),
]);

const knowledge = section(
  optional({
    paths: list(existingPath).describe("Files and folders, which are read at each start"),
    refreshMs: duration.describe("Reads them again this often"),
    embedder: v.embedder.describe("Such as ollama/nomic-embed-text. Without one, search is by keyword"),
    index: v.place.describe("A SQLite file, or `memory`. Default: one in `stateDir`"),
    splitter: section(
      optional({ kind: z.enum(["recursive", "heading", "character"]), chunkSize: count, chunkOverlap: v.whole(0) }),
    ),
    metadata: v.json,
    extensions: list(text),
    encoding: text,
    maxFileBytes: count,
    fileTimeoutMs: duration,
    url: v.url("http", "https").describe("Keeps the index on this Chroma server"),
    collectionName: text.describe("On Chroma. Default: the name of this entry"),
    tenant: text,
    database: text,
    headers: table(text),
    timeoutMs: duration,
  }),
  rule("Chroma needs an `embedder`. Give one, or remove `url`.", (has) => !has("url") || has("embedder")),
  rule("Give `index` or Chroma's `url`, not both.", (has) => !has("url") || !has("index")),
);

const webConsole = section(
  optional({
    host: text.describe("The address to listen on. Default 127.0.0.1"),
    port: port.describe("Default: 8080, or a free one"),
    publicUrl: v.url("http", "https").describe("Where people reach it through a proxy"),
    agents: list(v.address).describe("Those that Chat offers and Team shows. Default: all"),
    notice: text,
    store: v.place.describe("A SQLite file, or `memory`. Default: console.db in `stateDir`"),
  }),
);

const operations = section({
  port: port.prefault(9464).describe("Default 9464"),
  ...optional({
    host: text.describe("The address to listen on. Default 127.0.0.1"),
    ask: section({ agent: v.accountName.describe("The person or agent in whose name it asks"), token: text }).describe(
      "Opens POST /ask to those who hold the token",
    ),
  }),
});

export const definition = section({
  server: v.emptiable(server).prefault({}).describe("The XMPP server. Default: the embedded one"),
  stateDir: v.place
    .transform((folder) => (folder === v.MEMORY ? undefined : folder))
    .prefault(".threadbus")
    .describe("The folder for all that has no path of its own. With `memory`, nothing is kept on disk"),
  passwords: v.path.optional().describe("A folder with one file for each account. Default: passwords in `stateDir`"),
  store: store.optional(),
  drainMs: v.durationOrZero.prefault("10s").describe("The time that running turns get to finish after SIGTERM"),
  models: table(v.shorthand(model, (name) => ({ model: name })))
    .prefault({})
    .describe("Models, under the names that `provider` and `embedder` give"),
  knowledge: table(v.shorthand(knowledge, (paths) => ({ paths }), {}))
    .prefault({})
    .describe("Knowledge bases, under the names that `retriever` gives"),
  agents: table(agent).prefault({}).describe("Agents, each under the name of its account"),
  people: table(v.emptiable(section({ password: password.optional() })))
    .prefault({})
    .describe("People, each under the name of their account"),
  operators: v.senders.optional().describe("Who may look into the agents, and gets the console's Team view"),
  console: v.emptiable(webConsole).optional().describe("Serves the web console"),
  operations: v.emptiable(operations).optional().describe("Serves /healthz, /readyz and /metrics from each process"),
});

export type TeamSpec = z.output<typeof definition>;
