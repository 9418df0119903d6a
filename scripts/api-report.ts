// Writes what the package promises to api/: the built types, and the command's help. --check compares instead.
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { Extractor, ExtractorConfig, ExtractorLogLevel } from "@microsoft/api-extractor";
import type { Command } from "commander";
import { createProgram } from "../packages/cli/src/program.ts";

const WORK = ".cache/api";
const FRESH = `${WORK}/report`;
const NOTE = "`npm run api` writes this file.";

function typesReport(): string {
  // One entry for both, so that the types which they share appear once.
  const entry = resolve(WORK, "entry.d.ts");
  writeFileSync(
    entry,
    `export * from "../../dist/index.js";
    import * as testing from "../../dist/testing.js";
    export { testing };`,
  );
  const ignored = { default: { logLevel: ExtractorLogLevel.None, addToApiReportFile: false } };
  const config = ExtractorConfig.prepare({
    configObjectFullPath: undefined,
    packageJsonFullPath: resolve("package.json"),
    configObject: {
      projectFolder: resolve("."),
      mainEntryPointFilePath: entry,
      newlineKind: "lf",
      compiler: {
        overrideTsconfig: {
          files: [entry],
          compilerOptions: { target: "es2023", module: "nodenext", strict: true, types: ["node"] },
        },
      },
      apiReport: {
        enabled: true,
        reportFileName: "types",
        reportFolder: resolve(WORK),
        reportTempFolder: resolve(WORK, "temp"),
        // A type that is not exported still shapes the names that are.
        includeForgottenExports: true,
      },
      messages: {
        compilerMessageReporting: { default: { logLevel: ExtractorLogLevel.Error } },
        extractorMessageReporting: ignored,
        tsdocMessageReporting: ignored,
      },
    },
  });
  const { succeeded } = Extractor.invoke(config, {
    localBuild: true,
    messageCallback: (message) => {
      message.handled = message.logLevel !== ExtractorLogLevel.Error;
    },
  });
  if (!succeeded) throw new Error("The built types have the errors above.");
  const report = readFileSync(`${WORK}/types.api.md`, "utf8");
  const declarations = report
    .slice(report.indexOf("```ts"))
    .replace(/^ *\/\/ (@public|\(undocumented\)|\(No @packageDocumentation).*\n/gm, "");
  const about = "The namespace `testing` is `threadbus/testing`. A name without `export` cannot be imported.";
  return `# Types\n\n${NOTE} ${about}\n\n${declarations}`;
}

function helpOf(command: Command): string[] {
  const help = command.configureHelp({ helpWidth: 120 }).helpInformation();
  return [`\`\`\`text\n${help}\`\`\`\n`, ...command.commands.flatMap(helpOf)];
}

rmSync(WORK, { recursive: true, force: true });
mkdirSync(FRESH, { recursive: true });
writeFileSync(`${FRESH}/types.md`, typesReport());
writeFileSync(`${FRESH}/commands.md`, [`# Commands\n\n${NOTE}\n`, ...helpOf(createProgram())].join("\n"));

if (!process.argv.includes("--check")) {
  cpSync(FRESH, "api", { recursive: true });
} else if (spawnSync("git", ["--no-pager", "diff", "--no-index", "api", FRESH], { stdio: "inherit" }).status !== 0) {
  console.error("The public API differs from its report. If the change is meant, run `npm run api` and commit api/.");
  process.exitCode = 1;
}
