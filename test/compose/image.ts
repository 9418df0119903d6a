// Builds a stage of the Dockerfile without an engine: a folder stands for the image's root, and this machine for its
// base. So a step may use only relative paths, and those that `relocate` moves into that folder.
import { execFile } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { basename, join, posix } from "node:path";
import { promisify } from "node:util";
import { ROOT } from "../cli/command.ts";

const run = promisify(execFile);

function relocate(text, root) {
  return text.replace(/(?<![\w./])\/(?=(opt\/threadbus|data|secrets|docs)\b)/g, `${root}/`);
}

/** Each stage's instructions as `[word, rest]`, after those of the stage that it is built on. */
function stages() {
  const found = {};
  let current;
  for (const line of readFileSync(join(ROOT, "Dockerfile"), "utf8").split("\n")) {
    const [, word, rest] = /^([A-Z]+) (.*)$/.exec(line) ?? [];
    if (word === "FROM") {
      const [base, , name] = rest.split(" ");
      current = [...(found[base] ?? [])];
      found[name] = current;
    } else if (word) current.push([word, rest]);
    else if (!/^(#|$)/.test(line)) throw new Error(`This line of the Dockerfile is not understood: ${line}`);
  }
  return found;
}

/** Copies from the build context, which .dockerignore makes a list of what is admitted. */
function copyContext(source, target) {
  const lines = readFileSync(join(ROOT, ".dockerignore"), "utf8").split("\n");
  const after = (start) => lines.filter((line) => line.startsWith(start)).map((line) => line.slice(start.length));
  const [admitted, hidden] = [after("!"), after("**/")];
  const filter = (path) => !hidden.includes(basename(path));
  if (source !== ".") {
    if (!admitted.includes(source)) throw new Error(`.dockerignore leaves out ${source}.`);
    return cpSync(join(ROOT, source), target, { recursive: true, filter });
  }
  for (const name of readdirSync(ROOT).filter((name) => admitted.includes(name)))
    cpSync(join(ROOT, name), join(target, name), { recursive: true, filter });
}

async function runStep(command, image) {
  const packages = /apt-get install -y --no-install-recommends ([^&]+)/.exec(command)?.[1].trim().split(" ");
  if (packages) return run("dpkg", ["--status", ...packages]);
  if (command.startsWith("useradd ")) return;
  const ownable = process.getuid() === 0 ? command : command.replace(/-o \d+ -g \d+/, "");
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(NODE_ENV|THREADBUS_|VITEST)/.test(name)),
  );
  await run("sh", ["-c", relocate(ownable, image.root)], { cwd: join(image.root, image.workdir), env });
}

/** Returns a function from a stage's name to its image: `root`, `env`, `user`, `workdir`, `command`, `healthcheck`. */
export function builder(folder) {
  const built = new Map();
  const all = stages();

  async function buildStage(name) {
    const image = { root: join(folder, name), env: { PATH: process.env.PATH }, workdir: "/" };
    mkdirSync(image.root, { recursive: true });
    for (const [word, rest] of all[name]) {
      const words = rest.split(" ");
      if (word === "WORKDIR") {
        image.workdir = rest;
        mkdirSync(join(image.root, rest), { recursive: true });
      } else if (word === "COPY") {
        const from = /^--from=(.*)/.exec(words[0])?.[1];
        const target = join(image.root, posix.resolve(image.workdir, words.at(-1)));
        for (const source of words.slice(from ? 1 : 0, -1)) {
          const to = rest.endsWith("/") ? join(target, basename(source)) : target;
          if (from) await run("cp", ["-al", join((await build(from)).root, source), to]);
          else copyContext(source, to);
        }
      } else if (word === "RUN") await runStep(rest, image);
      else if (word === "ENV") {
        for (const [key, value] of words.map((pair) => pair.split("=")))
          image.env[key] = value.replace("$PATH", image.env.PATH);
      } else if (word === "USER") image.user = rest;
      else if (word === "CMD") image.command = JSON.parse(rest);
      else if (word === "HEALTHCHECK") image.healthcheck = JSON.parse(rest.slice(rest.indexOf("CMD ") + 4));
      else if (word !== "EXPOSE" && word !== "VOLUME") throw new Error(`${word} is not understood.`);
    }
    return image;
  }

  function build(name) {
    if (!built.has(name)) built.set(name, buildStage(name));
    return built.get(name);
  }
  return build;
}
