import { isDeepStrictEqual } from "node:util";
import type { Json, JsonObject } from "@threadbus/core";
import { field } from "../engine/values.ts";
import { Settings } from "../settings.ts";

const CONTROLS = ["sort", "order", "offset", "limit"];

/** 7 and "7" are the same id, since one comes from a file and the other from a person. */
export function isSame(a: Json | undefined, b: Json | undefined): boolean {
  return typeof a === "object" || typeof b === "object"
    ? isDeepStrictEqual(a, b)
    : a !== undefined && String(a) === String(b);
}

/** Keeps the items whose fields equal the query's, or any of a list; then sorts and pages them. */
export function select<T>(items: T[], recordOf: (item: T) => Json | undefined, query: JsonObject = {}): T[] {
  const settings = new Settings(query);
  const filters = Object.entries(query).filter(([name]) => !CONTROLS.includes(name));
  const kept = items.filter((item) =>
    filters.every(([name, wanted]) => [wanted].flat().some((one) => isSame(field(recordOf(item), name), one))),
  );
  const key = settings.text("sort");
  if (key) {
    const sign = settings.oneOf("order", ["asc", "desc"]) === "desc" ? -1 : 1;
    kept.sort((a, b) => {
      const [x, y] = [field(recordOf(a), key) ?? null, field(recordOf(b), key) ?? null];
      if (x === null || y === null) return Number(x === null) - Number(y === null);
      return sign * (Number(x > y) - Number(x < y));
    });
  }
  const offset = settings.count("offset", 0) ?? 0;
  return kept.slice(offset, offset + (settings.count("limit", 0) ?? Infinity));
}
