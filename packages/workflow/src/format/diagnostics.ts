import { ThreadbusError } from "@threadbus/core";
import type { Column } from "./columns.ts";

/**
 * What each finding means to `validate` and to a run.
 * - `fatal`: an error to both.
 * - `skipped`: an error to `validate`; a run warns and goes on, as AgentMap does.
 * - `unlinked`: something outside the file is missing. `validate` warns, since the host may supply it; a run refuses.
 * - `doubtful`: a warning to both.
 */
const KINDS = {
  EmptyFile: "fatal",
  TooLarge: "fatal",
  UnclosedQuote: "fatal",
  MissingColumn: "fatal",
  DuplicateColumn: "fatal",
  RowTooLong: "fatal",
  InvalidEdgeDefinitionError: "fatal",
  NodeNotFoundError: "fatal",
  GraphNotFound: "fatal",
  InvalidOption: "fatal",
  MissingName: "skipped",
  DuplicateNode: "skipped",
  InvalidName: "skipped",
  UnknownNodeType: "unlinked",
  FunctionNotFound: "unlinked",
  PromptNotFound: "unlinked",
  ToolNotFound: "unlinked",
  FileNotFound: "unlinked",
  VariableNotSet: "unlinked",
  MissingHeader: "doubtful",
  UnknownColumn: "doubtful",
  SimilarGraphName: "doubtful",
  ExtraCells: "doubtful",
  RepairedQuoting: "doubtful",
  InvalidJSONError: "doubtful",
  UnknownOption: "doubtful",
  UnknownPlaceholder: "doubtful",
  UndefinedFailureTarget: "doubtful",
  UnreachableNode: "doubtful",
  NoTerminalNode: "doubtful",
} as const;

type DiagnosticCode = keyof typeof KINDS;

export interface Place {
  /** Set when it is not the file that was asked for, but one that a `graph` node names. */
  file?: string | undefined;
  line?: number | undefined;
  column?: Column | undefined;
  graph?: string | undefined;
  node?: string | undefined;
}

/** One problem in a workflow. */
export interface Diagnostic extends Place {
  severity: "error" | "warning";
  code: DiagnosticCode;
  message: string;
  /** The nearest known name. */
  hint?: string | undefined;
}

/** A name that was not found, and the names that exist. */
export type Miss = [name: string, known: Iterable<string>];

/** Each hint costs a pass over all names. */
const MAX_HINTS = 100;

export class Findings {
  readonly list: Diagnostic[] = [];
  readonly #strict: boolean;
  #hints = 0;

  /** When `strict`, every finding is an error. */
  constructor(strict = false) {
    this.#strict = strict;
  }

  add(code: DiagnosticCode, place: Place, message: string, miss?: Miss): void {
    const isError = this.#strict || KINDS[code] === "fatal" || KINDS[code] === "skipped";
    const hint = miss && this.#hints++ < MAX_HINTS ? nearest(...miss) : undefined;
    this.list.push({ severity: isError ? "error" : "warning", code, ...place, message, ...(hint && { hint }) });
  }

  stopsRun({ code }: Diagnostic): boolean {
    return this.#strict || KINDS[code] === "fatal" || KINDS[code] === "unlinked";
  }
}

/** Thrown while a node is set up, to become a diagnostic on its row. */
export class Flaw extends ThreadbusError {
  readonly finding: { code: DiagnosticCode; column: Column; miss: Miss | undefined };

  constructor(code: DiagnosticCode, column: Column, message: string, miss?: Miss) {
    super("invalid_input", message);
    this.finding = { code, column, miss };
  }
}

/** One line, in the form that editors link to. */
export function describeDiagnostic(diagnostic: Diagnostic, source: string): string {
  const { file = source, line, column, code, message, hint } = diagnostic;
  const where = `${file}${line ? `:${line}` : ""}${column ? ` (${column})` : ""}`;
  return `${where}: ${code}: ${message}${hint ? ` Did you mean ${quoted(hint)}?` : ""}`;
}

/** A user's text, short and on one line, with the characters that cannot be seen spelled out. */
export function quoted(text: string): string {
  return visible(JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text));
}

/** JSON with escapes for the characters that cannot be seen, pass for a space or reorder others. */
export function visible(json: string): string {
  const escaped = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return json.replace(/(?!\n)[\p{Cc}\p{Cf}\u00a0\u202f]/gu, (found) => found.split("").map(escaped).join(""));
}

/** The known name that is fewest slips of the keyboard away, if any is near. */
export function nearest(name: string, known: Iterable<string>): string | undefined {
  if (name.length > 100) return undefined;
  let best: string | undefined;
  let least = Math.min(name.length, Math.max(1, Math.floor(name.length / 3)) + 1);
  for (const candidate of known) {
    if (Math.abs(candidate.length - name.length) >= least) continue;
    const slips = distance(name.toLowerCase(), candidate.toLowerCase());
    if (slips < least) [best, least] = [candidate, slips];
  }
  return best;
}

/** Edit distance, with a swap of neighbours as one edit. */
function distance(a: string, b: string): number {
  let before: number[] = [];
  let above = Array.from({ length: b.length + 1 }, (_, at) => at);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const swap = a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1] ? (before[j - 2] ?? Infinity) + 1 : Infinity;
      const change = (above[j - 1] ?? 0) + Number(a[i - 1] !== b[j - 1]);
      row.push(Math.min((above[j] ?? 0) + 1, (row[j - 1] ?? 0) + 1, change, swap));
    }
    [before, above] = [above, row];
  }
  return above[b.length] ?? 0;
}
