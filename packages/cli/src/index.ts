// The threadbus command. Each command's code loads only when it runs, which keeps --help quick.
import { CommanderError } from "commander";
import { createProgram } from "./program.ts";

// The reader of a pipe, such as `head`, has seen enough.
process.stdout.on("error", () => process.exit(0));

try {
  await createProgram().parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else process.exitCode = (await import("./failure.ts")).reportFailure(error);
}
// A library's idle connection must not keep a finished command waiting.
process.stdout.write("", () => process.stderr.write("", () => process.exit()));
