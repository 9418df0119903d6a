// `npm run example NAME` runs examples/NAME.ts, with the variables of a .env file if there is one.
import { existsSync, readdirSync, statSync } from "node:fs";
import { ThreadbusError } from "threadbus";

const names = readdirSync(import.meta.dirname)
  .filter((file) => file.endsWith(".ts") && file !== "run.ts")
  .map((file) => file.replace(/\.ts$/, ""));
const [given = "", ...surplus] = process.argv.slice(2);
const name = given.toLowerCase().replace(/^(\.[/\\])?examples[/\\]|\.ts$|[/\\]$/g, "");

function refuse(mistake: string): never {
  console.error(mistake);
  process.exit(2);
}

if (!names.includes(name)) {
  refuse(
    `${given && `There is no example "${given}". `}Run \`npm run example NAME\` with one of: ${names.join(", ")}.`,
  );
}
// npm keeps a flag for itself unless `--` comes first, and leaves it in the environment.
if (surplus.length > 0 || process.env.npm_config_model) {
  refuse("An example takes no arguments. To name a model, set THREADBUS_MODEL, such as to ollama/qwen3.");
}

if (existsSync(".env") && statSync(".env").isFile()) process.loadEnvFile();
if (process.env.THREADBUS_MODEL?.toLowerCase() === "none") delete process.env.THREADBUS_MODEL;

try {
  await import(`./${name}.ts`);
} catch (error) {
  if (!(error instanceof ThreadbusError)) throw error;
  console.error(`error: ${error.message}`);
  // The example's server is still listening.
  process.exit(1);
}
