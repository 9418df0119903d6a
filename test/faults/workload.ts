// The requests of a run. Each follows from the seed and its name alone, so every process knows them all.
import { seeded } from "./random.ts";

const ODD = [
  "\0",
  "\x1b[31m",
  "\uffff",
  "\ufffe",
  "\r\n",
  "\r",
  "\ud800 ",
  "]]>",
  "</body>",
  "&amp;",
  `"'`,
  "🧵",
  "語",
];

export interface Workload {
  seed: number;
  requesters: string[];
  /** Each requester makes this many requests in each round. */
  perRound: number;
}

export interface Plan {
  /** `requester/id`. All requesters use the same ids and threads, so only the sender tells them apart. */
  name: string;
  id: string;
  round: number;
  /** Who is asked, and who has the effect: the plain handler, the model's tool, or the handler through the model. */
  route: "clerk" | "assistant" | "relay";
  thread: string | undefined;
  /** Its effect goes on until the round's fault has struck. */
  held: boolean;
  effectMs: number;
  size: "small" | "odd" | "chunked";
}

export function planOf({ seed, requesters, perRound }: Workload, name: string): Plan {
  const [requester, id] = name.split("/");
  const round = Math.floor(Number(id) / perRound);
  const random = seeded(seed, name);
  const first = Number(id) % perRound === 0;
  const held = first && requester === requesters[0];
  return {
    name,
    id,
    round,
    route: random.pick(["clerk", "clerk", "assistant", "assistant", "relay"]),
    thread: !held && random.chance(0.3) ? `shared-${random.between(0, 3)}` : undefined,
    held,
    effectMs: random.pick([0, 0, 5, 20, 100, 700]),
    size: (first && !held && round % 2 === 0) || random.chance(0.02) ? "chunked" : random.pick(["small", "odd"]),
  };
}

/** What follows the name in a request, and comes back in its reply. */
export function payloadOf({ seed }: Workload, { name, size }: Plan): string {
  const random = seeded(seed, name, "payload");
  if (size === "small") return `Payload ${random.between(0, 1e9)}.`;
  const odd = `${Array.from({ length: 12 }, () => random.pick(ODD)).join("")}.`;
  if (size === "odd") return `Odd ${odd}`;
  return Array.from({ length: random.between(30, 70) }, (_, line) => `${line}${"é🧵abcd".repeat(800)}${odd}`).join(
    "\n",
  );
}

/** The first line of a request is its name, and that of a reply says what came of it. */
export function headOf(text: string): string {
  return text.slice(0, 300).split("\n", 1)[0];
}

export function restOf(text: string): string {
  return text.slice(headOf(text).length + 1);
}
