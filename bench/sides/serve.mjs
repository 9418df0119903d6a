// What every Node side runs on, peers included: orders from the harness, and the one loop that drives a load.
import { createInterface } from "node:readline";

const BODY_BYTES = 200;
let made = 0;

/** No two are alike, so an answer to another request is a wrong one. */
export const newBody = () => `${++made} `.padEnd(BODY_BYTES, "lorem ipsum ").replace(/ $/, ".");

export function check(answer, expected) {
  if (answer !== expected) {
    throw new Error(`Wrong answer: expected ${JSON.stringify(expected)}, got ${JSON.stringify(answer)}.`);
  }
}

/** Keeps `inFlight` operations going, for `count` of them or for `ms`. Each must answer `expected(body)`. */
export async function drive({ inFlight, count = Infinity, ms = Infinity }, operation, expected = (body) => body) {
  const began = performance.now();
  let started = 0;
  async function lane() {
    do {
      started++;
      const body = newBody();
      check(await operation(body), expected(body));
    } while (started < count && performance.now() - began < ms);
  }
  await Promise.all(Array.from({ length: Math.min(inFlight, count) }, lane));
  return { count: started, ms: performance.now() - began };
}

function cpu() {
  const { user, system } = process.cpuUsage();
  return user + system;
}

/** Obeys lines of JSON until standard input closes. */
export async function serve(orders) {
  for await (const line of createInterface(process.stdin)) {
    const { order, options } = JSON.parse(line);
    try {
      console.log(JSON.stringify({ value: await { cpu, ...orders }[order](options) }));
    } catch (error) {
      console.log(JSON.stringify({ error: error?.message ?? String(error) }));
    }
  }
  process.exit();
}
