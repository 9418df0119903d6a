import { join } from "node:path";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { csv, folderWith, load } from "../../test/flows.ts";
import { Workflow } from "../index.ts";
import { inspect } from "../loading.ts";
import { compiledText } from "./parse.ts";

const CLEAN = `GraphName,Node,AgentType,Edge,Input_Fields,Output_Field,Prompt,Context
Café,Ask,branching,Tell,a|b,c,Prix en € à régler,"{""success_field"": ""a""}"
Café,Tell,echo,,c,d,N/A,
`;
const CONTEXT = '"{""success_field"": ""a""}"';

async function read(content) {
  const { linker, report } = await inspect(join(folderWith({ "a.csv": content }), "a.csv"), {});
  const nodes = linker.sources[0].graphs.flatMap(({ name, nodes }) =>
    nodes.map(({ line, context, ...node }) => ({ graph: name, ...node })),
  );
  return { nodes, diagnostics: report.diagnostics };
}

describe("a file as people save it gives the graph of the clean one", () => {
  test.each(
    Object.entries({
      "a byte-order mark": `\ufeff${CLEAN}`,
      semicolons: CLEAN.replaceAll(",", ";"),
      tabs: CLEAN.replaceAll(",", "\t"),
      "a sep= line": `sep=~\r\n${CLEAN.replaceAll(",", "~")}`,
      "UTF-16": iconv.encode(CLEAN.replaceAll(",", "\t"), "utf-16le", { addBOM: true }),
      "Windows-1252": iconv.encode(CLEAN, "windows-1252"),
      "a Markdown fence": `\`\`\`csv\n${CLEAN}\`\`\`\n`,
      CRLF: CLEAN.replaceAll("\n", "\r\n"),
      "spaces and case in headers": CLEAN.replace(
        /^.*/,
        " graph name ,NODE,Agent-Type,next node,INPUTS,Output Fields,prompt,Config",
      ),
      "a title above the header": `Workflow,,\n"Made by Ana, in May"\n\n${CLEAN}`,
      "empty rows and comments": CLEAN.replace(
        "\nCafé,Tell",
        '\n,,,,\n\n# a note, with "a quote\n"# saved, by Excel",,\nCafé,Tell',
      ),
      "trailing empty cells": CLEAN.replaceAll("\n", ",,,\n"),
      "curly quotes in Context": CLEAN.replace(CONTEXT, "{“success_field”: “a”}"),
      "a list with one item on each line of its cell": CLEAN.replace("a|b", '"a\r\nb"'),
      "a header that is repeated": CLEAN.replace("\nCafé,Tell", `\n${CLEAN.split("\n")[0]}\nCafé,Tell`),
    }),
  )("%s", async (_, content) => {
    const clean = await read(CLEAN);
    expect(clean.nodes).toMatchObject([{ graph: "Café", options: { success_field: "a" } }, { prompt: "N/A" }]);
    expect(await read(content)).toEqual(clean);
  });
});

const findings = async (text, options) =>
  (await Workflow.validate({ csv: text }, options)).diagnostics.map(({ severity, line, column, code, hint }) =>
    [severity, line, column, code, hint].filter(Boolean).join(" "),
  );

test("validation reports every problem at once, with its physical line, column and nearest name", async () => {
  const text = `GraphName,Node,AgentType,Edge,Success_Next,Failure_Next,Input_Fields,Context,Prompt,Promt
G,Start,ecko,,Reveiw,Oops,,,"two
lines"
G,Review,llm,End,Start,,topic,"{""temprature"": 1}",On {topik}
G,Review
G,,echo
G,Lost,echo,,,,a b,{broken
`;
  expect(await findings(text)).toEqual([
    "warning 1 UnknownColumn Prompt",
    "error 2 Success_Next NodeNotFoundError Review",
    "warning 2 Failure_Next UndefinedFailureTarget",
    "warning 2 AgentType UnknownNodeType echo",
    "error 4 Edge InvalidEdgeDefinitionError",
    "warning 4 Context UnknownOption temperature",
    "warning 4 Prompt UnknownPlaceholder topic",
    "warning 4 Node UnreachableNode",
    "error 5 Node DuplicateNode",
    "error 6 Node MissingName",
    "warning 7 Context InvalidJSONError",
    "error 7 Input_Fields InvalidName",
    "warning 7 Node UnreachableNode",
  ]);
});

test.each([
  ["", "error 1 EmptyFile"],
  ["GraphName,Node\n", "error 1 EmptyFile"],
  ["Node,AgentType,Prompt\nA,echo,x", "error 1 GraphName MissingColumn"],
  ["workflow,graph,name\na,b,c", "error 1 GraphName DuplicateColumn"],
  ["Graph,Node,Prompt\nG,A,Sorry, it failed", "error 2 Prompt RowTooLong"],
  ["Graph,Node,Prompt\nG,A,Fine,", "warning 2 Prompt ExtraCells"],
  ['Graph,Node,Prompt\nG,A,"never\nG,B,x', "error 2 Prompt UnclosedQuote"],
  ['Graph,Node,Prompt\nG,A,"never\nH,B,"closed"', "error 2 Prompt UnclosedQuote"],
  ["#,Graph,Node\n1,G,A\n#,G,Off", "warning 1 UnknownColumn"],
  ["Graph,Node\nOrders,A\norders,B", "warning 3 GraphName SimilarGraphName Orders"],
  ["Graph,Node,Edge\nG,A,B", "error 2 Edge NodeNotFoundError"],
  ['Graph,Node,Type,Context\nG,A,summary,"separator:-\ninclude_keys:false"', "warning 2 Context UnknownOption"],
  ["Graph,Node,Type,Context\nG,A,summary,separator:-; include_keys:false", "warning 2 Context UnknownOption"],
  ["G,A,,,echo", "warning 1 MissingHeader"],
  ["Graph,Node,Edge\nG,A,A", "warning 2 Node NoTerminalNode"],
  [`Graph,Node,Context\nG,A,{a:${"[".repeat(40)}`, "error 2 Context TooLarge"],
  [`Graph,Node\n${"G,A\n".repeat(100_001)}`, "error 100002 TooLarge"],
])("a malformed file gets one precise diagnostic (%#)", async (text, finding) => {
  expect(await findings(text)).toEqual([finding]);
});

test.each([
  ["G,A,B\u200b\nG,B", 'no node "B\\u200b"'],
  ["G,A,N/A", "Leave the cell empty"],
  ["G,A,B;C\nG,B\nG,C", "Separate targets with |"],
])("a route that leads nowhere is told its cause (%#)", async (rows, cause) => {
  await expect(Workflow.load({ csv: `Graph,Node,Edge\n${rows}` })).rejects.toThrow(cause);
});

test("a quoted value in pairs may hold what looks like the next pair", async () => {
  const { nodes } = await read(
    csv({ type: "summary", context: "format:'{key}, value: {value}', separator:it's, k:1" }),
  );
  expect(nodes[0].options).toEqual({ format: "{key}, value: {value}", separator: "it's", k: 1 });
});

test("an unknown type is a warning to validate, and stops a run", async () => {
  expect(await Workflow.validate({ csv: csv({ type: "custom:Nope" }) })).toMatchObject({ ok: true, graphs: { G: 1 } });
  await expect(load([{ type: "ecko" }])).rejects.toThrow(
    'csv:2 (AgentType): UnknownNodeType: There is no node type "ecko"',
  );
});

test("a variable that is not set is a warning to validate, and stops a run that needs it", async () => {
  const row = { type: "http", context: "url:env:SHOP" };
  expect(await findings(csv(row), { env: {} })).toEqual(["warning 2 Context VariableNotSet"]);
  await expect(load([row], { env: {} })).rejects.toThrow("The variable SHOP is not set");
});

test("a run takes the first of two rows, and minds no fault of another graph", async () => {
  const workflow = await load([
    { type: "echo", prompt: "first" },
    { prompt: "second" },
    { graph: "H", edge: "Nowhere" },
  ]);
  expect((await workflow.run()).output).toBe("first");
  expect(workflow.warnings).toMatchObject([{ code: "DuplicateNode", severity: "warning" }]);
});

test("strict mode makes a repair an error", async () => {
  const source = { csv: 'Graph,Node,Context,Type\nG,A,{"success_field": "a", "default_result": false},branching' };
  expect((await (await Workflow.load(source)).run()).steps[0].success).toBe(false);
  await expect(Workflow.load(source, { strict: true })).rejects.toThrow("RepairedQuoting");
});

test("compiled JSON gives the same graphs, and other JSON is refused", async () => {
  const { linker } = await inspect({ csv: CLEAN }, {});
  expect(await read(compiledText(linker.sources[0].graphs))).toEqual(await read(CLEAN));
  await expect(read('{"graphs": []}')).rejects.toThrow("not a compiled workflow");
});

test("a line of 10,000 rows loads and runs", async () => {
  const rows = Array.from({ length: 10_000 }, (_, at) => `G,n${at},${at < 9999 ? `n${at + 1}` : ""}`);
  const workflow = await Workflow.load({ csv: ["Graph,Node,Edge", "G,fork,n0|n9999", ...rows].join("\n") });
  expect((await workflow.run()).steps).toHaveLength(10_001);
});

test("a name is the same whether its accent is a character of its own or not", async () => {
  const [whole, split] = ["Café", "Cafe\u0301"];
  const csv = `Graph,Node,Edge\n${whole},A,${split}\n${split},${whole},\n`;
  expect(await Workflow.validate({ csv })).toEqual({ ok: true, graphs: { [whole]: 2 }, diagnostics: [] });
});
