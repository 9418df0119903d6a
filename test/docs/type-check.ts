// Type-checks the `ts` blocks of pages as one program, against the built package: what a user's compiler sees.
import { join, relative } from "node:path";
import ts from "typescript";
import { blocksOf, lineAt, type Page, ROOT } from "./pages.ts";

const GIVEN = join(ROOT, "test/docs/given.ts");
const EXPORTS = join(ROOT, "test/docs/exports.d.ts");
const ENTRY_POINTS = ["threadbus", "threadbus/testing"];

const OPTIONS: ts.CompilerOptions = {
  strict: true,
  noImplicitOverride: true,
  target: ts.ScriptTarget.ES2023,
  module: ts.ModuleKind.NodeNext,
  lib: ["lib.es2023.d.ts"],
  types: ["node"],
  typeRoots: [join(ROOT, "node_modules/@types")],
  skipLibCheck: true,
  noEmit: true,
};

/** Makes each export of the entry points a global name, which a block's own import or declaration hides. */
function exportsAsGlobals(): string {
  const files = ENTRY_POINTS.map((name) => {
    const file = ts.resolveModuleName(name, GIVEN, OPTIONS, ts.sys).resolvedModule?.resolvedFileName;
    if (!file) throw new Error(`${name} has no types. Run \`npm run build\`.`);
    return file;
  });
  const program = ts.createProgram(files, { noLib: true, noResolve: true, types: [] });
  const checker = program.getTypeChecker();
  return files
    .map((file, index) => {
      const module = checker.getSymbolAtLocation(program.getSourceFile(file) as ts.Node) as ts.Symbol;
      const aliases = checker
        .getExportsOfModule(module)
        .map(({ name }) => `export import ${name} = $${index}.${name};`);
      return `import * as $${index} from "${ENTRY_POINTS[index]}";\ndeclare global { ${aliases.join(" ")} }`;
    })
    .join("\n");
}

/** A pattern has no type of its own; the names in it do. */
const hasType = (node: ts.Node): boolean =>
  ts.isVariableDeclaration(node) || ts.isParameter(node) || ts.isBindingElement(node)
    ? ts.isIdentifier(node.name)
    : ts.isCallExpression(node) || ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);

/** The places where a file escapes the compiler. */
function escapes(file: ts.SourceFile, checker: ts.TypeChecker): [number, string][] {
  const found = Array.from(file.text.matchAll(/@ts-[\w-]+/g), ({ 0: word, index }): [number, string] => [
    index,
    `${word} turns the check off.`,
  ]);
  const visit = (node: ts.Node): void => {
    const isAny =
      node.kind === ts.SyntaxKind.AnyKeyword ||
      (hasType(node) && checker.getTypeAtLocation(node).flags & ts.TypeFlags.Any);
    if (isAny) found.push([node.getStart(), `\`${node.getText().split("\n")[0]}\` has the type any.`]);
    else ts.forEachChild(node, visit);
  };
  visit(file);
  return found;
}

/** One line for each mistake, as `page:line: message`. */
export function typeMistakes(pages: Page[]): string[] {
  const blocks = pages.flatMap((page) => blocksOf(page, /^(ts|typescript)\b/i));
  const fileOf = (index: number): string => join(ROOT, `test/docs/block-${index}.ts`);
  const sources = new Map(blocks.map(({ code }, index) => [fileOf(index), code])).set(EXPORTS, exportsAsGlobals());
  const host = ts.createCompilerHost(OPTIONS, true);
  host.readFile = (path) => sources.get(path) ?? ts.sys.readFile(path);
  const program = ts.createProgram([GIVEN, ...sources.keys()], OPTIONS, host);

  const checked = [[GIVEN, relative(ROOT, GIVEN)], ...blocks.map(({ path }, index) => [fileOf(index), path])];
  return checked.flatMap(([name = "", path]) => {
    const file = program.getSourceFile(name) as ts.SourceFile;
    const errors = [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(
      ({ start = 0, messageText }): [number, string] => [start, ts.flattenDiagnosticMessageText(messageText, " ")],
    );
    // What follows from an error has the type any too.
    const mistakes = errors.length > 0 ? errors : escapes(file, program.getTypeChecker());
    return mistakes.map(([at, message]) => `${path}:${lineAt(file.text, at)}: ${message}`);
  });
}
