/** The first characters of a text, without half a surrogate pair, which vendors refuse. */
export function shorten(text: string, length: number): string {
  return text.slice(0, Math.max(0, length)).replace(/\p{Cs}$/u, "");
}
