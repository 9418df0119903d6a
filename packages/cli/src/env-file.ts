// Reads `.env` files. Node 20's own `parseEnv` silently loses the variable after any line that it does not expect,
// even one of spaces, and cuts a password at a `#`.
import { unfenced } from "@threadbus/core";

export interface EnvFile {
  variables: Map<string, string>;
  /** The numbers of the lines that were left out because they set no variable, or leave a quote open. */
  unread: number[];
}

const START = /^\s*(?:export\s+)?([A-Za-z_][\w.-]*)\s*=/;
/** A value with its opening quote, and what may follow the closing one. Word processors curl quotes. */
const QUOTED = /(?:"((?:\\[\s\S]|[^"\\])*)"|'([^']*)'|`([^`]*)`|[“„]([^“”\n]*)[”“]|‘([^’\n]*)’)[^\S\n]*(?:#.*)?$/my;
const ESCAPES: Record<string, string> = { n: "\n", '"': '"', "\\": "\\" };

export function parseEnvFile(given: string): EnvFile {
  const text = unfenced(given);
  const file: EnvFile = { variables: new Map(), unread: [] };
  // With a fence, the lines up to it count too.
  let number = text === given ? 0 : given.slice(0, given.indexOf("```")).split("\n").length;
  let [next, readUpTo] = [0, 0];
  for (const line of text.split("\n")) {
    const at = next;
    next += line.length + 1;
    number++;
    if (at < readUpTo || /^\s*(#|$)/.test(line)) continue;
    const [start = "", name] = START.exec(line) ?? [];
    const rest = line.slice(start.length);
    const value = rest.trimStart();
    if (name && !/^["'`“„‘]/.test(value)) {
      file.variables.set(name, rest.split(/\s#/, 1).join().trim());
      continue;
    }
    QUOTED.lastIndex = at + line.length - value.length;
    const [whole, escaped, ...literal] = (name && QUOTED.exec(text)) || [];
    if (!name || !whole) {
      file.unread.push(number);
      continue;
    }
    readUpTo = QUOTED.lastIndex;
    file.variables.set(name, escaped?.replace(/\\(.)/g, (pair, sign) => ESCAPES[sign] ?? pair) ?? literal.join(""));
  }
  return file;
}
