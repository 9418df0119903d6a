// Writes the JSON Schema of team files from their definition.
import { writeFileSync } from "node:fs";
import { teamJsonSchema } from "../packages/cli/src/team/file/json-schema.ts";

writeFileSync(new URL("../team.schema.json", import.meta.url), JSON.stringify(teamJsonSchema()));
