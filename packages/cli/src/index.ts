// The threadbus command. Each command's code loads only when it runs, which keeps --help quick.
import { CommanderError } from "commander";
import { createProgram } from "./program.ts";

process.stdout.on("error", ({ code }: NodeJS.ErrnoException) => {
  // The reader of a pipe, such as `head`, has seen enough.
  if (code === "EPIPE") process.exit(0);
  process.stderr.write(`error: The result cannot be written (${code}). Check where standard output goes.\n`);
  process.exit(1);
});
// A team goes on when whatever collects its log has gone.
process.stderr.on("error", () => undefined);

try {
  await createProgram().parseAsync();
} catch (error) {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else process.exitCode = (await import("./failure.ts")).reportFailure(error);
}
// A library's idle connection must not keep a finished command waiting.
process.stdout.write("", (failure) => failure || process.stderr.write("", () => process.exit()));
