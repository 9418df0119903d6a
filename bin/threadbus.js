#!/usr/bin/env node
import { existsSync } from "node:fs";
import { dirname } from "node:path";

if (existsSync(new URL("../dist/cli.js", import.meta.url))) {
  await import("../dist/cli.js");
} else {
  console.error(`error: Threadbus is not built yet. Run \`npm start\` in ${dirname(import.meta.dirname)} first.`);
  process.exitCode = 1;
}
