// From the text of a team file to plain data that remembers its lines.
import { unfenced } from "@threadbus/core";
import { isAlias, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit, type YAMLError } from "yaml";
import { Mistakes } from "../../failure.ts";
import type { Path } from "./mistakes.ts";
import { Spelled } from "./values.ts";

export interface Source {
  data: unknown;
  /** The line of a path, or of as much of it as the file has. */
  lineOf(path: Path): number;
}

const QUOTE = "Put a value that starts with a sign, or holds `: ` or ` #`, in single quotes.";
const INDENT = "The line does not fit with those around it. Check its indentation, and that each key ends in a colon.";

/** The parser's own messages quote the text, which may be a secret. */
const ADVICE: Partial<Record<YAMLError["code"], string>> = {
  TAB_AS_INDENT: "It is indented with a tab. Use spaces.",
  DUPLICATE_KEY: "This key is there twice. Remove one.",
  MULTIPLE_DOCS: "A second document starts here. Remove the ---.",
  BAD_DQ_ESCAPE: "A backslash in double quotes starts an escape. Use single quotes.",
  MISSING_CHAR: "A quote, a bracket, a comma or a colon is missing here or above. Add it.",
  BAD_INDENT: "A bracket is left open, or the indentation does not fit. Check this line and the one above.",
  MULTILINE_IMPLICIT_KEY: INDENT,
  BLOCK_AS_IMPLICIT_KEY: `The next line is indented too far, or this one has a second key. ${QUOTE}`,
};

function advice(code: YAMLError["code"], line: string): string {
  if (/[[{][^"']*\$\{/.test(line.replace(/(?<=^[^[{]*)\$\{[^}]*\}/g, ""))) {
    return "Within [ ] or { }, a variable must stand in quotes. Add them.";
  }
  return ADVICE[code] ?? `This is not valid YAML. Check the indentation. ${QUOTE}`;
}

export function parseYaml(given: string, name: string): Source {
  // Text that is copied from a web page has no-break spaces where YAML needs plain ones.
  const spaced = given.replace(/^[- \u00a0]*([\w.-]+:\u00a0+)?/gm, (start) => start.replaceAll("\u00a0", " "));
  const body = unfenced(spaced);
  // An empty line in place of the fence keeps the numbers of the rest.
  const text = body === spaced ? body : `${spaced.slice(0, spaced.indexOf("```"))}\n${body}`;
  const lineCounter = new LineCounter();
  // The parser's own check for repeated keys takes quadratic time.
  const options = { lineCounter, merge: true, prettyErrors: false, uniqueKeys: false, stringKeys: true };
  const document = parseDocument(text, options);
  const lineAt = (offset = 0): number => lineCounter.linePos(offset).line;
  const lines = text.split("\n");
  const faults = new Map<number, string>();
  const fault = (offset: number | undefined, code: YAMLError["code"]): void => {
    const line = lineAt(offset);
    if (!faults.has(line)) faults.set(line, advice(code, lines[line - 1] ?? ""));
  };
  // An unknown tag is only a warning to the parser, which then drops the start of a password such as `!x y`.
  const tags = document.warnings.filter(({ code }) => code === "TAG_RESOLVE_FAILED");
  // One tab makes the lines below it look wrong too.
  const tabs = document.errors.filter(({ code }) => code === "TAB_AS_INDENT");
  for (const { pos, code } of tabs.length > 0 ? tabs : [...document.errors, ...tags]) fault(pos[0], code);

  const anchors = new Set<string>();
  visit(document, {
    Node(_, node, ancestors) {
      if (node.anchor) anchors.add(node.anchor);
      const isLoop = isAlias(node) && ancestors.some((outer) => isNode(outer) && outer.anchor === node.source);
      if (isAlias(node) && (isLoop || !anchors.has(node.source))) fault(node.range?.[0], "BAD_ALIAS");
      const keys = new Set<unknown>();
      for (const { key } of isMap(node) ? node.items : []) {
        if (isScalar(key) && keys.size === keys.add(key.value).size) fault(key.range?.[0], "DUPLICATE_KEY");
      }
      if (isScalar(node) && /number|boolean/.test(typeof node.value) && String(node.value) !== node.source) {
        node.value = new Spelled(node.value, node.source ?? "");
      }
    },
  });
  if (faults.size > 0) {
    throw new Mistakes([...faults].sort(([a], [b]) => a - b).map(([line, text]) => `${name}:${line}: ${text}`));
  }

  function lineOf(path: Path): number {
    let node: unknown = document.contents;
    let offset = document.contents?.range[0];
    for (const step of path) {
      const within = isAlias(node) ? node.resolve(document) : node;
      const pair = isMap(within) ? within.items.find(({ key }) => isScalar(key) && key.value === step) : undefined;
      node = isSeq(within) && typeof step === "number" ? within.items[step] : pair?.value;
      const start = pair?.key ?? node;
      if (!isNode(start)) break;
      offset = start.range?.[0];
    }
    return lineAt(offset);
  }

  try {
    return { data: document.toJS({ maxAliasCount: 1000 }), lineOf };
  } catch {
    throw new Mistakes([`${name}: Its aliases repeat too much, or << merges what is not a map. Write them out.`]);
  }
}
