// Reads the names, descriptions and parameter schemas of a module's exported functions with the TypeScript compiler.
import { dirname } from "node:path";
import { codeOf, isRecord, type Json, type JsonObject, ThreadbusError } from "@threadbus/core";
import type TS from "typescript";
import { oneLine } from "../text.ts";
import { TypeSchemas, UnfitType } from "./type-schema.ts";

/** Where a function's parameter comes from: one argument, all of them as an object, or the call itself. */
type Slot = { argument: string } | "arguments" | "context" | "signal";

export type Signature = { exported: string; name: string } & (
  | { description: string; parameters: JsonObject; slots: Slot[]; idempotent: boolean }
  /** Kept rather than thrown, since the function may not be among those wanted. */
  | { problem: string }
);

/** `files` are the sources on which the signatures depend. */
export async function readSignatures(file: string): Promise<{ signatures: Signature[]; files: string[] }> {
  // A bare `npm install typescript` gives a version without this API, so one message serves both cases.
  const { default: ts } = await import("typescript").catch((error: unknown) => {
    if (codeOf(error) !== "ERR_MODULE_NOT_FOUND") throw error;
    return { default: undefined };
  });
  if (typeof ts?.createProgram !== "function") {
    const message =
      "Loading tools from a module needs TypeScript 5.9 or 6. Install it with `npm install typescript@6`.";
    throw new ThreadbusError("missing_dependency", message);
  }
  const configFile = ts.findConfigFile(dirname(file), ts.sys.fileExists);
  const host = { ...ts.sys, readDirectory: () => [], onUnRecoverableConfigFileDiagnostic: () => {} };
  const project = configFile ? ts.getParsedCommandLineOfConfigFile(configFile, {}, host)?.options : undefined;
  const program = ts.createProgram([file], {
    paths: project?.paths,
    pathsBasePath: project?.pathsBasePath,
    baseUrl: project?.baseUrl,
    allowJs: true,
    strict: true,
    noEmit: true,
    module: ts.ModuleKind.Preserve,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    target: ts.ScriptTarget.ES2022,
    lib: ["lib.es2022.d.ts"],
    types: [],
  });
  const source = program.getSourceFile(file);
  if (!source) throw new ThreadbusError("invalid_input", `${file} is not a TypeScript or JavaScript module. Name one.`);
  const [fault] = program.getSyntacticDiagnostics(source);
  if (fault) {
    const line = source.getLineAndCharacterOfPosition(fault.start).line + 1;
    const problem = oneLine(ts.flattenDiagnosticMessageText(fault.messageText, " "));
    throw new ThreadbusError("invalid_input", `${file} has a syntax error on line ${line} (${problem}). Correct it.`);
  }
  const reader = new SignatureReader(ts, program.getTypeChecker());
  const sources = program.getSourceFiles().filter((other) => !program.isSourceFileDefaultLibrary(other));
  const files = [...sources.map(({ fileName }) => fileName), ...(configFile ? [configFile] : [])];
  return { signatures: reader.exportsOf(source), files };
}

class SignatureReader {
  readonly #ts: typeof TS;
  readonly #checker: TS.TypeChecker;
  readonly #schemas: TypeSchemas;

  constructor(ts: typeof TS, checker: TS.TypeChecker) {
    this.#ts = ts;
    this.#checker = checker;
    this.#schemas = new TypeSchemas(ts, checker);
  }

  exportsOf(source: TS.SourceFile): Signature[] {
    const [ts, checker] = [this.#ts, this.#checker];
    // The checker gives no symbol for a CommonJS file, although the binder has made one.
    const module = checker.getSymbolAtLocation(source) ?? (source as { symbol?: TS.Symbol }).symbol;
    return (module ? checker.getExportsOfModule(module) : []).flatMap((exported): Signature[] => {
      const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
      const [call, overload] = checker.getTypeOfSymbol(symbol).getCallSignatures();
      if (!call || exported.name.startsWith("_") || exported.name === "export=") return [];
      const tags = [...symbol.getJsDocTags(checker), ...call.getJsDocTags()].map((tag) => tag.name);
      if (tags.includes("internal")) return [];
      const ownName = call.declaration && ts.getNameOfDeclaration(call.declaration)?.getText();
      const names = {
        exported: exported.name,
        name: exported.name === "default" ? (ownName ?? "default") : exported.name,
      };
      if (overload) return [{ ...names, problem: `${names.name} has overloads. Give it one signature.` }];
      const description =
        this.#schemas.description(symbol) ?? ts.displayPartsToString(call.getDocumentationComment(checker));
      try {
        return [{ ...names, description, idempotent: tags.includes("idempotent"), ...this.#parameters(call) }];
      } catch (error) {
        if (!(error instanceof UnfitType)) throw error;
        const remedy = "Give it a type of plain data, in TypeScript or in a JSDoc @param tag.";
        return [{ ...names, problem: `The parameter "${error.path}" of ${names.name} ${error.message}. ${remedy}` }];
      }
    });
  }

  #parameters(call: TS.Signature): { parameters: JsonObject; slots: Slot[] } {
    const [ts, checker] = [this.#ts, this.#checker];
    const properties = new Map<string, Json | undefined>();
    const required: string[] = [];
    const slots: Slot[] = [];
    for (const symbol of call.getParameters()) {
      const node = symbol.valueDeclaration;
      if (!node || !ts.isParameter(node) || node.dotDotDotToken) break;
      const written = node.type ?? ts.getJSDocType(node);
      const special = /\b(ToolContext|AbortSignal)(\s*\|\s*undefined|=)?$/.exec(written?.getText() ?? "")?.[1];
      if (special) {
        slots.push(special === "ToolContext" ? "context" : "signal");
        continue;
      }
      const name = ts.isIdentifier(node.name) ? node.name.text : oneLine(node.name.getText());
      const type = checker.getTypeOfSymbol(symbol);
      if (!written && type.flags & ts.TypeFlags.Any) throw new UnfitType(name, "has no type");
      const schema = this.#schemas.of(type, name);
      if (!ts.isObjectBindingPattern(node.name)) {
        if (!ts.isIdentifier(node.name)) throw new UnfitType(name, "has no name");
        slots.push({ argument: name });
        const description = this.#schemas.description(symbol);
        properties.set(name, { ...schema, description, default: this.#constant(node.initializer) });
        if (!checker.isOptionalParameter(node) && !node.initializer && !this.#schemas.admitsUndefined(type))
          required.push(name);
        continue;
      }
      // The fields of a destructured parameter are the tool's own parameters.
      if (!isRecord(schema.properties)) throw new UnfitType(name, "has no type with named fields");
      slots.push("arguments");
      const defaults = new Map(
        node.name.elements.map((item) => [(item.propertyName ?? item.name).getText(), item.initializer]),
      );
      for (const [field, value] of Object.entries(schema.properties)) {
        const untyped = !written && Object.values(value as JsonObject).every((part) => part === undefined);
        if (untyped) throw new UnfitType(field, "has no type");
        properties.set(field, { ...(value as JsonObject), default: this.#constant(defaults.get(field)) });
      }
      required.push(...(schema.required as string[]));
    }
    const parameters = {
      type: "object",
      properties: Object.fromEntries(properties),
      required,
      additionalProperties: false,
    };
    return { parameters, slots };
  }

  /** The value of a default that is written as a literal or an enum member. */
  #constant(initializer: TS.Expression | undefined): Json | undefined {
    if (!initializer) return undefined;
    const type = this.#checker.getTypeAtLocation(initializer);
    if (type.isStringLiteral() || type.isNumberLiteral()) return type.value;
    return type.flags & this.#ts.TypeFlags.BooleanLiteral ? this.#checker.typeToString(type) === "true" : undefined;
  }
}
