/**
 * The same text in memory of its own. In V8 a piece cut from a long string keeps all of that string alive, so a
 * name that is kept for long would hold on to the whole packet that it came in.
 */
export function copyText(text: string): string {
  return ` ${text}`.slice(1);
}
