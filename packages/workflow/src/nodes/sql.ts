// Runs a row's statements in one transaction. The state reaches them only as bound parameters.
import { isRecord, type Json, type JsonObject, ThreadbusError } from "@threadbus/core";
import type { Setup } from "../engine/node.ts";
import { field, placeholdersOf } from "../engine/values.ts";
import { Flaw } from "../format/diagnostics.ts";
import { confined } from "../roots.ts";
import { badOption, Settings } from "../settings.ts";
import { postgres } from "../sql/postgres.ts";
import { sqlite } from "../sql/sqlite.ts";
import { type BoundStatement, transact } from "../sql/transaction.ts";

const POSTGRES = /^postgres(ql)?:\/\//i;
/** Strings, quoted names, comments and casts, in which nothing counts; then a parameter; then a statement's end. */
const TOKEN =
  /\b[eE]'(?:\\.|[^'\\])*'|'[^']*'|"[^"]*"|`[^`]*`|(\$\w*\$)[\s\S]*?\1|--.*|\/\*[\s\S]*?\*\/|::|(?<![\w\]]):([\p{L}_][\p{L}\d_]*)|;/gu;
const LEADING = /^(?:\s|--.*|\/\*[\s\S]*?\*\/)*/;

/** The text around a statement's parameters, and their names. */
interface Statement {
  parts: string[];
  names: string[];
}

function statementsIn(text: string, split: boolean): Statement[] {
  const statements: Statement[] = [];
  let current: Statement = { parts: [], names: [] };
  let from = 0;
  const cut = (at: number, length: number): void => {
    current.parts.push(text.slice(from, at));
    from = at + length;
  };
  for (const { 0: token, 2: name, index } of text.matchAll(TOKEN)) {
    if (!name && !(split && token === ";")) continue;
    cut(index, token.length);
    if (name) current.names.push(name);
    else {
      statements.push(current);
      current = { parts: [], names: [] };
    }
  }
  cut(text.length, 0);
  return [...statements, current].filter((statement) => verbOf(statement) !== "");
}

function verbOf({ parts: [start = ""] }: Statement): string {
  return /^\w+|^\S?/.exec(start.replace(LEADING, ""))?.[0].toUpperCase() ?? "";
}

export const sql: Setup = async ({ options, node, host, inputs: mappings, lacks }) => {
  const atLoad = new Settings(options);
  const listed = Array.isArray(options.statements) ? options.statements.map(String) : undefined;
  const texts = listed ?? [atLoad.text("statements", "query") ?? (await host.prompts.resolve(node.prompt))];
  const statements = texts.flatMap((text) => statementsIn(text, !listed));
  const flaw = (message: string, miss?: [string, string[]]): Flaw =>
    new Flaw("InvalidOption", atLoad.get("statements", "query") ? "Context" : "Prompt", message, miss);
  const known = mappings.map(({ to }) => to);
  const pasted = texts.flatMap(placeholdersOf).find((name) => known.includes(name));
  const unbound = statements.flatMap(({ names }) => names).find(lacks);
  const verbs = statements.map(verbOf);
  const barred = verbs.find((verb) => /^(BEGIN|START|COMMIT|END|ROLLBACK|ABORT|ATTACH|VACUUM)$/.test(verb));
  if (!atLoad.text("database"))
    throw badOption("A sql node needs a database: a SQLite file, or env: for a postgres:// URL.");
  if (statements.length === 0)
    throw flaw("A sql node needs a statement. Write it in the Prompt, or as the option query.");
  if (pasted) throw flaw(`{${pasted}} is never pasted into SQL. Write :${pasted}, without quotes, to bind it.`);
  if (unbound) throw flaw(`:${unbound} is not among the Input_Fields. Add it.`, [unbound, known]);
  if (barred)
    throw flaw(`${barred} cannot be used: the node runs in a transaction of its own, on one database. Remove it.`);
  const readOnly = verbs.every((verb) => verb === "SELECT") && atLoad.flag("idempotent") !== false;
  const shape = atLoad.oneOf("result", ["rows", "row", "value"]) ?? "rows";

  return {
    safety: readOnly ? "idempotent" : "effect",
    async run({ inputs, options, run }) {
      const settings = new Settings(options);
      const database = settings.text("database") ?? "";
      const job = {
        statements: statements.map((statement) => bind(statement, inputs, POSTGRES.test(database))),
        readOnly,
        maxRows: settings.count("max_rows") ?? 10_000,
        timeoutMs: settings.milliseconds("timeout_seconds") ?? 30_000,
        signal: run.signal,
      };
      if (!POSTGRES.test(database) && database.includes("://")) {
        throw new ThreadbusError("invalid_input", "The database must be a SQLite file or a postgres:// URL.");
      }
      const connection = await (POSTGRES.test(database)
        ? postgres(database, job)
        : sqlite(await confined(database, host.dataDir), job));
      const result = await transact(connection, job);
      if (!Array.isArray(result) || shape === "rows") return { value: result };
      const [row = null] = result;
      return { value: shape === "value" && isRecord(row) ? Object.values(row)[0] : row };
    },
  };
};

function bind({ parts, names }: Statement, inputs: JsonObject, numbered: boolean): BoundStatement {
  const text = parts.reduce((sofar, part, at) => `${sofar}${numbered ? `$${at}` : "?"}${part}`);
  return { text, values: names.map((name): Json => field(inputs, name) ?? null) };
}
