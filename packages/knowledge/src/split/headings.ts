/** A Markdown heading, with the offsets of its line. */
export interface Heading {
  level: number;
  title: string;
  start: number;
  end: number;
}

/** A code fence; a `#` heading; or a line after a blank one, underlined (CommonMark, sections 4.2 to 4.5). */
const MARKUP =
  /^ {0,3}(?:(`{3,}|~{3,})(.*)|(#{1,6})[ \t](.*)|(?<=(?:\n\r?\n|(?<![\s\S])) {0,3})([^\s#>|*+-].{0,200})\r?\n {0,3}(={2,}|-{2,})[ \t]*)$/gm;

export function* headingsOf(text: string): Generator<Heading> {
  let fence: string | undefined;
  for (const match of text.matchAll(MARKUP)) {
    const [line, marker, info, hashes, hashed, underlined, underline] = match;
    if (fence) {
      if (marker?.startsWith(fence) && !info?.trim()) fence = undefined;
    } else if (marker) {
      if (!info?.includes("`")) fence = marker;
    } else {
      const title = (hashed ?? underlined ?? "")
        .slice(0, 300)
        .replace(/\[([^\]]*)\]\([^)]*\)/g, "$1")
        .replace(/\s#+\s*$|\s\{#[^}]*\}\s*$|\*\*|`/g, "")
        .trim();
      const level = hashes?.length ?? (underline?.startsWith("=") ? 1 : 2);
      yield { level, title, start: match.index, end: match.index + line.length };
    }
  }
}
