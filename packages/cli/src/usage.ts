// What to do about a command line that commander refuses, or that npm has taken a part of.
import type { Command } from "commander";

function remedy(command: Command, problem: string, name: string): string {
  const usage = ` Usage: ${name} ${command.usage()}`;
  if (problem.includes("too many arguments")) return ` Put a value with spaces in quotes.${usage}`;
  if (problem.includes("missing required argument")) return `.${usage}`;
  if (problem.includes("Did you mean")) return "";
  if (/unknown (command|option)/.test(problem)) return `. \`${name} --help\` lists them.`;
  return "";
}

/** Makes each refusal of this command, and of those under it, one line with a remedy. */
export function explainRefusals(command: Command, name = command.name()): void {
  command.configureOutput({
    outputError(text, write) {
      const problem = text.trim().replaceAll("\n", " ");
      write(`${problem}${remedy(command, problem, name)}\n`);
    },
  });
  for (const child of command.commands) explainRefusals(child, `${name} ${child.name()}`);
}

/** `npm start` in a checkout keeps a flag for itself unless `--` comes first, and leaves it in the environment. */
export function refuseFlagsThatNpmKept(command: Command): void {
  const { env } = process;
  if (env.npm_lifecycle_event !== "start" || env.npm_package_name !== "threadbus") return;
  const kept = command.options.find((option) => option.required && env[`npm_config_${option.name()}`]);
  if (kept) command.error(`error: npm kept ${kept.long} for itself. Put -- first: npm start -- ${kept.flags}`);
}
