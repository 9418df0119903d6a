// Runs the services of docker-compose.yml as processes. A volume is a folder, a container sees only those that it
// mounts, and every host and port becomes a free port of 127.0.0.1.
import { execFile, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, chownSync, cpSync, existsSync, mkdirSync, mkdtempSync, statSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { expect } from "vitest";
import { parse } from "yaml";
import { folderWith, ROOT } from "../cli/command.ts";
import { daemon } from "../servers/daemon.ts";
import { freePort } from "../servers/fixture.ts";

const run = promisify(execFile);
const PORT_VARIABLE = /^(XMPP_(\w+_)?|CONSOLE_|OPERATIONS_)PORT$/;
const AS_USER = ["setpriv", "--reuid=1000", "--regid=1000", "--clear-groups", "--pdeathsig=KILL"];
/** Root can be the images' user, unless Node lies where only root may go. */
const canSwitch = spawnSync(AS_USER[0], [...AS_USER.slice(1), process.execPath, "-v"]).status === 0;

/** The file as Debian's docker-compose reads it, which fails if it is not valid. No engine is asked. */
export async function composeConfig(variables = {}) {
  const env = { PATH: process.env.PATH, ...variables };
  // In place of the tester's own .env.
  const empty = join(folderWith({ ".env": "" }), ".env");
  const { stdout } = await run("docker-compose", ["--env-file", empty, "config"], { cwd: ROOT, env });
  const { services } = parse(stdout.replaceAll("$$", "$"));
  const chosen = (variables.COMPOSE_PROFILES ?? "").split(",");
  const isOn = ([, { profiles }]) => !profiles || profiles.some((profile) => chosen.includes(profile));
  return Object.fromEntries(Object.entries(services).filter(isOn));
}

export class Project {
  #ports = new Map();
  #running = [];

  /** `build` gives a stage's image, and `programs` is a folder with the programs of the images that are not ours. */
  constructor(folder, services, build, programs) {
    Object.assign(this, { folder, services, build, programs });
    mkdirSync(folder, { recursive: true });
  }

  /** The port that stands for one of a container. */
  async port(host, port) {
    const key = `${host}:${port}`;
    if (!this.#ports.has(key)) this.#ports.set(key, freePort());
    return this.#ports.get(key);
  }

  /** For a service that is started by other means. */
  assign(host, port, real) {
    this.#ports.set(`${host}:${port}`, real);
  }

  /** Where a path of the container lies. The first mount of a volume gives it the owner that the image has there. */
  #mounts({ volumes = [] }, image) {
    const own = mkdtempSync(join(this.folder, "container-"));
    chmodSync(own, 0o755);
    for (const [source, target] of volumes.map((volume) => volume.split(":"))) {
      const [volume, link] = [join(this.folder, "volumes", source), join(own, target)];
      if (target.startsWith("/opt/")) cpSync(source, join(image.root, target));
      else {
        if (source.startsWith("/")) cpSync(source, volume, { recursive: true });
        else if (mkdirSync(volume, { recursive: true }) && canSwitch && existsSync(join(image.root, target))) {
          const { uid, gid, mode } = statSync(join(image.root, target));
          chownSync(volume, uid, gid);
          chmodSync(volume, mode);
        }
        mkdirSync(dirname(link), { recursive: true });
        symlinkSync(volume, link);
      }
    }
    return (text) =>
      text.replace(/(?<![\w./])\/(opt\/threadbus|data|secrets|docs)\b/g, (path) =>
        join(path.startsWith("/opt") ? image.root : own, path),
      );
  }

  /** `host` tells the replicas of a service apart. */
  async container(name, host = name) {
    const service = this.services[name];
    const image = service.build
      ? await this.build(service.build.target)
      : { root: this.folder, env: { PATH: `${this.programs}:${process.env.PATH}` }, workdir: this.folder };
    const path = this.#mounts(service, image);
    const local = async (text, isPort) => {
      if (isPort) return `${await this.port(host, text)}`;
      let result = path(text).replace("0.0.0.0", "127.0.0.1");
      for (const [whole, other, port] of text.matchAll(/\b([a-z]+):(\d{4,})\b/g))
        result = result.replace(whole, `127.0.0.1:${await this.port(other, port)}`);
      const own = /(?<=127\.0\.0\.1\/)\d+$|^\d{4}$/.exec(result)?.[0];
      return own ? result.replace(new RegExp(`${own}$`), await this.port(host, own)) : result;
    };
    const env = { HOME: this.folder, XMPP_RUN_AS_ROOT: `${!canSwitch}` };
    for (const [key, value] of Object.entries({ ...image.env, ...service.environment }))
      env[key] = await local(value, PORT_VARIABLE.test(key));
    const workdir = path(image.workdir);
    const cwd = existsSync(workdir) ? workdir : this.folder;
    const argv = async (words) => [
      ...(image.user && canSwitch ? AS_USER : []),
      ...(await Promise.all(words.map((word) => local(word)))),
    ];
    const exec = async (...words) => {
      const [file, ...args] = await argv(words);
      return run(file, args, { cwd, env });
    };
    const command = [...(service.entrypoint ?? []), ...(service.command ?? image.command ?? [])];
    const healthcheck = service.healthcheck?.test?.slice(1) ?? image.healthcheck;
    const isHealthy = () =>
      exec(...healthcheck).then(
        () => true,
        () => false,
      );
    const start = async () => {
      // Only what the file gives reaches it.
      const bare = ["env", "-i", ...Object.entries(env).map(([key, value]) => `${key}=${value}`)];
      const process = daemon([...bare, ...(await argv(command))], cwd);
      this.#running.unshift(process);
      const ended = once(process.child, "close").then(() => process.printed(/(?!)/));
      await Promise.race([expect.poll(isHealthy, { timeout: 240_000, interval: 500 }).toBe(true), ended]);
      return process;
    };
    return { env, exec, isHealthy, start, complete: () => exec(...command) };
  }

  async stop() {
    await Promise.all(this.#running.splice(0).map((process) => process.end(true)));
  }
}
