/** Data that was copied from a chat often keeps its code fence. */
export function unfenced(text: string): string {
  const trimmed = text.trim();
  return /^```\w*\n/.test(trimmed) && trimmed.endsWith("\n```") ? trimmed.slice(trimmed.indexOf("\n") + 1, -3) : text;
}
