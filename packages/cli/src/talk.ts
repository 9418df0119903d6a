import { Writable } from "node:stream";
import { ChatAgent } from "@threadbus/agents";
import { parseJid, ThreadbusError } from "@threadbus/core";
import { type AccountFlags, accountOf } from "./account.ts";
import { quietLogs } from "./environment.ts";
import { readInput } from "./input.ts";
import { interruption } from "./interrupt.ts";
import { say } from "./output.ts";
import { printReply } from "./reply.ts";

/** The largest message, in an encoding that takes twice the room. */
const MAX_INPUT_BYTES = 16 * 2 ** 20;

interface TalkFlags extends AccountFlags {
  thread?: string;
  timeout?: number;
  json?: boolean;
}

async function withChat(
  target: string,
  flags: TalkFlags,
  talk: (me: ChatAgent, signal: AbortSignal) => Promise<void>,
): Promise<void> {
  quietLogs();
  const account = await accountOf(flags);
  const me = new ChatAgent({
    ...account,
    targetAgentJid: target.includes("@") ? target : `${target}@${parseJid(account.jid).domain}`,
    thread: flags.thread,
    timeoutMs: flags.timeout,
  });
  const signal = interruption();
  try {
    await talk(me, signal);
  } finally {
    await me.stop();
  }
}

export async function ask(target: string, words: string, flags: TalkFlags): Promise<void> {
  const text = words === "-" ? await readInput(MAX_INPUT_BYTES) : words;
  if (text.trim() === "") throw new ThreadbusError("invalid_input", "The question is empty. Give some text.");
  await withChat(target, flags, async (me, signal) => {
    // Only the answer is wanted. What else the server keeps for this account stays there for its owner.
    me.presence.setUnavailable();
    await me.start({ signal });
    me.sendMessage(text, { signal });
    printReply(flags, await me.waitForResponse({ timeoutMs: Infinity }));
  });
}

export function chat(target: string, flags: TalkFlags): Promise<void> {
  return withChat(target, flags, async (me, signal) => {
    await me.start({ signal });
    if (process.stdin.isTTY) say(`Talking to ${target} on the thread ${me.thread}. Type exit to leave.`);
    const errors = new Writable({
      write(line, _, done) {
        // A person sees the failure and goes on. A script has only the exit code.
        if (!process.stdin.isTTY) process.exitCode = 1;
        process.stderr.write(line);
        done();
      },
    });
    await me.runInteractive({ signal, errors });
  });
}
