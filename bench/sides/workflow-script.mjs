// The graph that both sides run: nodes in a line, each of which adds one to a count.
import { drive } from "./serve.mjs";

export const addOne = ({ count }) => ({ count: count + 1 });

/** `run` takes a state to the final one. Steps are counted, not runs. */
export async function driveSteps(load, nodes, run) {
  async function operation(body) {
    const { text, count } = await run({ text: body, count: 0 });
    return `${count} ${text}`;
  }
  const { count, ms } = await drive(load, operation, (body) => `${nodes} ${body}`);
  return { count: count * nodes, ms };
}
