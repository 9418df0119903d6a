/** Text that is safe to print: without the control characters through which a terminal takes commands. */
export function printable(text: string): string {
  return text.replace(/\r\n/g, "\n").replace(/[^\P{Cc}\n\t]/gu, "\ufffd");
}
