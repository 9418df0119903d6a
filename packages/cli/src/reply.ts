import { sourcesOf } from "@threadbus/agents";
import type { Message } from "@threadbus/bus";
import { result } from "./output.ts";

/** Prints a reply, followed by the files that it rests on. As JSON it has the fields of `POST /ask`, and `more`. */
export function printReply(flags: { json?: boolean | undefined }, reply: Message, more?: object): void {
  const { id, body, thread, metadata, data } = reply;
  const names = new Set(sourcesOf(reply).flatMap(({ uri, title }) => uri ?? title ?? []));
  const sources = names.size === 0 ? [] : ["", "Sources:", ...[...names].map((name) => `  ${name}`)];
  result(flags, { id, body, thread, metadata, data, ...more }, [body, ...sources].join("\n"));
}
