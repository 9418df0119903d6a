import { beforeAll, expect, test } from "vitest";
import { pages } from "./pages.ts";
import { typeMistakes } from "./type-check.ts";

const SLIPS = {
  "a wrong option name": ['new LLMAgent({ ...account, provider, systemPromt: "Hi" });', "'systemPromt' does not exist"],
  "a wrong option of a method": ['await agent.request("a@b", "Hi", { timeout: 5 });', "'timeout' does not exist"],
  "an import that is not public": ['import { Link } from "threadbus";', "no exported member 'Link'"],
  "an internal member": ["agent.withStore;", "'withStore' does not exist"],
  "a name that nothing declares": ["await nobody.start();", "Cannot find name 'nobody'"],
  "what only `strict` refuses": ["const text: string = process.env.TEXT;", "'string | undefined' is not assignable"],
  "a value of the type any": ['console.log(JSON.parse("1"));', "has the type any"],
  "a cast to any": ["new Agent(1 as any);", "has the type any"],
  "a comment that turns the check off": ["/* @ts-ignore */", "turns the check off"],
};
const slips = Object.entries(SLIPS).map(([path, [code]]) => ({
  path: `slips/${path}`,
  text: `# Title\n\n\`\`\`ts\nconst fine = 1;\n\`\`\`\n\n1. In a list:\n\n   \`\`\`ts\n   const fine = 2;\n   ${code}\n   \`\`\`\n`,
}));

const manual = pages.filter(({ path }) => /^(docs\/|(examples\/)?README\.md$)/.test(path));

let mistakes;
// One program for all, since most of the time goes in reading the types.
beforeAll(() => {
  mistakes = typeMistakes([...manual, ...slips]);
}, 180_000);

test("every TypeScript block of the manual fits the public types", () => {
  expect(manual.map(({ path }) => path)).toEqual(expect.arrayContaining(["README.md", "docs/agents.md"]));
  expect(mistakes.filter((mistake) => !mistake.startsWith("slips/"))).toEqual([]);
});

test.for(Object.entries(SLIPS))("the check names the page and line of %s", ([path, [, message]]) => {
  const found = mistakes.filter((mistake) => mistake.startsWith(`slips/${path}:`));
  expect(found).toEqual([expect.stringContaining(`slips/${path}:11: `)]);
  expect(found[0]).toContain(message);
});
