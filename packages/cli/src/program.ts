import { Command, Option } from "commander";
import manifest from "../../../package.json" with { type: "json" };
import { decimal, duration, durationOrZero, jsonObject, port, wholeNumber, withAccountFlags } from "./arguments.ts";
import { explainRefusals, refuseFlagsThatNpmKept } from "./usage.ts";
import { addWorkflowCommands } from "./workflow/commands.ts";

const SERVER_STORE = ".threadbus/server.db";

export function createProgram(): Command {
  const program = new Command("threadbus")
    .description("LLM agents that talk over XMPP")
    .version(manifest.version)
    .exitOverride()
    .hook("preSubcommand", (_, command) => refuseFlagsThatNpmKept(command))
    .hook("preAction", async () => (await import("./environment.ts")).loadEnvFile());

  program
    .command("demo")
    .description("run a help desk over a folder of documents")
    .option("--docs <dir>", "the documents (default: a sample handbook)")
    .option("--model <name>", 'such as openai/gpt-5-nano or ollama/qwen3, or "none" (default: whichever is found)')
    .option("--ask <text>", "print one answer with its sources, and exit")
    .option("--port <port>", "the console's port (default: 8080, or a free one)", port)
    .option("--json", "print the result as JSON")
    .action(async (options) => (await import("./demo/demo.ts")).demo(options));

  addTeamCommands(program);
  addServerCommands(program);
  addTalkCommands(program);
  addKnowledgeCommands(program);
  addWorkflowCommands(program);
  explainRefusals(program);
  return program;
}

function addTeamCommands(program: Command): void {
  const team = (name: string, description: string, file = "THREADBUS_TEAM, or team.yaml"): Command =>
    program
      .command(name)
      .description(description)
      .argument("[file]", `the team file, or its folder (default: ${file})`)
      .option("--json", "print the result as JSON");
  const only = (): Option => new Option("--only <name...>", "just these parts: server, console, or agents by name");
  team("init", "write a team file to start from", "team.yaml")
    .option("--passwords", "instead, write a random password for each account of an existing one that has none")
    .action(async (file, options) => (await import("./team/init.ts")).init(file, options));
  team("up", "run a team file: its server, agents and console")
    .addOption(only())
    .option(
      "--wait <duration>",
      "how long to wait for a server or a database that is not up yet (default: 30s)",
      durationOrZero,
    )
    .option("--links", "print the people's sign-in links (default: only on a terminal)")
    .action(async (file, options) => (await import("./team/up.ts")).up(file, options));
  team("doctor", "check a team's server, TLS, accounts, models and stores")
    .addOption(only())
    .action(async (file, options) => (await import("./doctor/doctor.ts")).doctor(file, options));
}

function addServerCommands(program: Command): void {
  const store = (): Option => new Option("--store <file>", "the server's state").default(SERVER_STORE);
  program
    .command("server")
    .description("run the embedded XMPP server alone")
    .addOption(store())
    .option("--domain <domain>", "what follows the @ in addresses", "localhost")
    .option("--host <address>", "the address to listen on", "127.0.0.1")
    .option("--port <port>", "the port for STARTTLS", port, 5222)
    .option("--websocket-port <port>", "also serve XMPP over WebSocket", port)
    .option("--registration", "let anyone who reaches the port create an account")
    .option("--cert <file>", "a certificate in PEM (default: one that the server makes)")
    .option("--key <file>", "the certificate's private key")
    .option("--json", "print the result as JSON")
    .action(async (options) => (await import("./server.ts")).serve(options));

  const accounts = program.command("account").description("manage the embedded server's accounts");
  const account = (usage: string, description: string): Command =>
    accounts.command(usage).description(description).addOption(store()).option("--json", "print the result as JSON");
  account("add <name>", "create an account, and print its password")
    .option("--password-stdin", "read the password from standard input (default: a random one)")
    .option("--replace", "set a new password if the account exists")
    .action(async (name, options) => (await import("./server.ts")).addAccount(name, options));
  account("list", "list the accounts").action(async (options) => (await import("./server.ts")).listAccounts(options));
  account("remove <name>", "remove an account").action(async (name, options) =>
    (await import("./server.ts")).removeAccount(name, options),
  );
}

function addTalkCommands(program: Command): void {
  const talk = (usage: string, description: string): Command =>
    withAccountFlags(program.command(usage))
      .description(description)
      .option("--thread <name>", "continue this conversation (default: a new one)")
      .option("--timeout <duration>", "how long an answer may take (default: 10m)", duration);
  talk("ask <agent> <text...>", "ask an agent once; - reads the text from standard input")
    .option("--json", "print the result as JSON")
    .action(async (agent, words, options) => (await import("./talk.ts")).ask(agent, words.join(" "), options));
  talk("chat <agent>", "chat with an agent").action(async (agent, options) =>
    (await import("./talk.ts")).chat(agent, options),
  );
}

function addKnowledgeCommands(program: Command): void {
  const knowledge = (usage: string, description: string): Command =>
    program
      .command(usage)
      .description(description)
      .option("--index <file>", "the knowledge base", ".threadbus/knowledge.db")
      .option("--embedder <name>", "such as ollama/nomic-embed-text or local (default: THREADBUS_EMBEDDER, or none)")
      .option("--json", "print the result as JSON");
  knowledge("ingest <path...>", "bring a knowledge base up to date with files and folders")
    .option("--metadata <json>", "added to every document", jsonObject)
    .option("--encoding <name>", "the code page of files that are not Unicode (default: detected)")
    .action(async (paths, options) => (await import("./knowledge.ts")).ingest(paths, options));
  knowledge("search <text...>", "search a knowledge base")
    .option("-k <count>", "how many passages", wholeNumber(1, 1000), 4)
    .addOption(new Option("--type <type>", "the kind of search").choices(["keyword", "similarity", "mmr", "hybrid"]))
    .option("--filters <json>", "metadata that passages must have", jsonObject)
    .option("--threshold <score>", "the least score", decimal)
    .action(async (words, options) => (await import("./knowledge.ts")).search(words.join(" "), options));
}
