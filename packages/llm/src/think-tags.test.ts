import fc from "fast-check";
import { expect, test } from "vitest";
import { complete } from "./index.ts";

test.for([
  ["<think>a < b</think>\n\nYes", "Yes", "a < b"],
  ["\n <thinking>plan </think> on</thinking>Yes", "Yes", "plan </think> on"],
  ["the template opened it\n</think>\n\nYes", "Yes", "the template opened it"],
  ["<think>never closed </thi", "", "never closed </thi"],
  ["<thin ice>", "<thin ice>", undefined],
  ["  <th", "  <th", undefined],
  ["Models write <think>\nthis\n</think>\n first", "Models write <think>\nthis\n</think>\n first", undefined],
])("%j is parted the same way however it is cut into pieces", async ([reply, content, reasoning]) => {
  const property = fc.asyncProperty(fc.array(fc.nat(reply.length)), async (points) => {
    const cuts = [0, ...points.sort((a, b) => a - b)];
    const provider = {
      async *stream() {
        for (const [n, cut] of cuts.entries()) yield { type: "text", text: reply.slice(cut, cuts[n + 1]) };
      },
    };
    let shown = "";
    const { message } = await complete(provider, { messages: [] }, (piece) => {
      shown = piece.type === "restart" ? "" : piece.type === "text" ? shown + piece.text : shown;
    });
    expect([message.content, shown, message.reasoning]).toEqual([content, content, reasoning]);
  });
  await fc.assert(property);
});
