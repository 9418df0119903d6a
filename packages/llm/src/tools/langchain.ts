import { createRequire } from "node:module";
import { isRecord, type JsonObject, ThreadbusError } from "@threadbus/core";
import { isStandard, type JsonSchema, type Schema, type StandardSchema } from "../schema.ts";
import { LLMTool, type ToolSettings } from "./tool.ts";

/** The part of a LangChain tool that is used. */
interface LangChainTool {
  name: string;
  description: string;
  schema: object;
  invoke(input: never, config: { signal: AbortSignal }): Promise<unknown>;
}

/** A tool of `@langchain/core`, for use as any other. */
export class LangChainToolAdapter extends LLMTool<Schema> {
  constructor({ tool, name, ...settings }: ToolSettings & { tool: LangChainTool; name?: string }) {
    if (typeof tool?.invoke !== "function") {
      throw new ThreadbusError("invalid_input", "There is no LangChain tool to adapt. Give it as { tool }.");
    }
    const schema = tool.schema as Schema;
    super({
      ...settings,
      name: name ?? tool.name,
      description: tool.description,
      parameters: isStandard(schema) ? checkOnly(schema) : schema,
      jsonSchema: isStandard(schema) ? jsonSchemaOf(schema) : undefined,
      func: (args, { signal }) => tool.invoke(args as never, { signal }),
    });
  }
}

/** LangChain parses the arguments itself, so the schema's transforms must not have run before. */
function checkOnly(schema: StandardSchema): StandardSchema<JsonObject> {
  const validate = async (value: unknown) => {
    const result = await schema["~standard"].validate(value);
    return result.issues ? result : { value: value as JsonObject };
  };
  return { "~standard": { validate } };
}

/** LangChain's own converter also knows zod 3, in which its string tools are written. */
function jsonSchemaOf(schema: StandardSchema): JsonSchema {
  const converter = schema["~standard"].jsonSchema;
  if (converter) return converter.input({ target: "draft-2020-12" });
  for (const from of [import.meta.url, `${process.cwd()}/`]) {
    try {
      const json: unknown = createRequire(from)("@langchain/core/utils/json_schema").toJsonSchema(schema);
      if (isRecord(json)) return json;
    } catch (error) {
      if (!isRecord(error) || error.code !== "MODULE_NOT_FOUND") throw error;
    }
  }
  const message =
    "A tool with a zod 3 schema needs the package @langchain/core. Install it with `npm install @langchain/core`.";
  throw new ThreadbusError("missing_dependency", message);
}
