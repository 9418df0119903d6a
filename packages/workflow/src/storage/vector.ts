import { deriveId, isRecord, type Json, type JsonObject, ThreadbusError } from "@threadbus/core";
import { type DocumentInput, type Filter, KnowledgeBase } from "@threadbus/knowledge";
import { field, spell } from "../engine/values.ts";
import { kindOf } from "../roots.ts";
import type { WorkflowServices } from "../services.ts";
import { type Access, nothingToWrite } from "./access.ts";

/** The host's knowledge base, or else the collection's own, which stays open until the run ends. */
async function open(
  { path, name, settings, host, call: { run } }: Access,
  creates: boolean,
): Promise<WorkflowServices["knowledge"]> {
  if (run.services.knowledge) return run.services.knowledge as WorkflowServices["knowledge"];
  const persists = settings.flag("should_persist") ?? true;
  const make = async (): Promise<KnowledgeBase> => {
    if (!creates && !(await kindOf(path)))
      throw new ThreadbusError("invalid_input", `There is no index ${name}. Write to it first.`);
    return KnowledgeBase.open({
      path: persists || !creates ? path : undefined,
      embedder: host.options.embedder,
      signal: run.signal,
    });
  };
  return run.keep(`vectors ${path}`, make, (knowledge) => knowledge.close());
}

export async function read(access: Access): Promise<object> {
  const { settings, fields, call } = access;
  const query = spell(settings.get("query") ?? fields[0]?.[1] ?? "");
  if (!query) throw new ThreadbusError("invalid_input", "There is no query. List it first among the Input_Fields.");
  const keys = settings.list("metadata_keys");
  const options = {
    k: settings.count("k") ?? 4,
    filters: settings.object("filters") as Filter | undefined,
    signal: call.run.signal,
  };
  const results = (await (await open(access, false)).search(query, options)).map(({ content, metadata }) => ({
    content,
    metadata: Object.fromEntries(Object.entries(metadata).filter(([key]) => keys?.includes(key) ?? true)),
  }));
  return { status: "success", query, results, count: results.length };
}

export async function write(access: Access): Promise<object> {
  const { settings, fields, call, name } = access;
  const documents = [settings.get("data") ?? fields[0]?.[1] ?? []].flat().map(documentOf);
  if (documents.length === 0) throw nothingToWrite();
  const ids = await (await open(access, true)).add(documents, { signal: call.run.signal });
  return {
    status: "success",
    stored_count: ids.length,
    ids,
    persist_directory: settings.flag("should_persist") === false ? null : name,
  };
}

/** Without an id of its own, the same document written twice is stored once. */
function documentOf(item: Json): DocumentInput {
  const content = spell(field(item, "content") ?? field(item, "page_content") ?? field(item, "text") ?? item);
  const given = field(item, "metadata");
  const metadata: JsonObject = isRecord(given) ? given : {};
  return { id: spell(field(item, "id") ?? deriveId(content, JSON.stringify(metadata))), content, metadata };
}
