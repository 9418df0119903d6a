// Brings a checkout up to date with only Node and npm: installs with the pinned pnpm, then builds.
// Each half is skipped while its inputs are unchanged. Output goes to standard error, which keeps results clean.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, realpathSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const INSTALL_INPUTS = ["package.json", "pnpm-lock.yaml", "pnpm-workspace.yaml"];
const BUILD_SETTINGS = ["scripts/build.mjs", "tsconfig.base.json", "tsconfig.json", "tsdown.config.js"];
const BUILD_INPUTS = [...INSTALL_INPUTS, ...BUILD_SETTINGS, "src", "packages", "web-expert-ui"];

function fingerprint(paths, hash = createHash("sha256")) {
  for (const path of paths) {
    if (statSync(path).isDirectory()) {
      const names = readdirSync(path).filter((name) => !/^(node_modules|test)$|\.test\.ts$/.test(name));
      fingerprint(
        names.sort().map((name) => join(path, name)),
        hash,
      );
    } else {
      hash.update(path).update(readFileSync(path));
    }
  }
  return hash;
}

function refresh({ doing, stamp, inputs, command, force }) {
  const wanted = fingerprint(inputs).digest("hex");
  if (!force && existsSync(stamp) && readFileSync(stamp, "utf8") === wanted) return;
  if (command) {
    console.error(`${doing} Threadbus…`);
    const env = { ...process.env, THREADBUS_SETUP: "1" };
    if (spawnSync(command, { shell: true, stdio: ["ignore", 2, 2], env }).status !== 0) {
      console.error(`${doing} failed: \`${command}\` reports the cause above.`);
      process.exit(1);
    }
  }
  writeFileSync(stamp, wanted);
}

/** Whether this is the last step of an install in this folder. npm runs one in its clone of a git dependency, too. */
function followsInstall() {
  const { npm_lifecycle_event, npm_command, npm_config_local_prefix: project = "." } = process.env;
  return (
    npm_lifecycle_event === "prepare" &&
    ["install", "add", "ci"].includes(npm_command) &&
    realpathSync(project) === realpathSync(".")
  );
}

function install() {
  const { packageManager } = JSON.parse(readFileSync("package.json", "utf8"));
  // The lockfile is followed wherever it can be. A user's `npm install NAME` changes package.json and leaves it behind.
  const lockfile = process.argv.includes("--frozen-lockfile") ? "--frozen-lockfile" : "--no-frozen-lockfile";
  const flags = `${lockfile} --prod=false --config.confirmModulesPurge=false --loglevel=error`;
  // An install with --omit=dev leaves out the build's tools, or removes them whatever the stamp says.
  const hasTools = existsSync("node_modules/tsdown");
  refresh({
    doing: "Installing",
    stamp: "node_modules/.threadbus-installed",
    inputs: INSTALL_INPUTS,
    command: hasTools && followsInstall() ? undefined : `npx --yes ${packageManager} install ${flags}`,
    force: !hasTools,
  });
}

function build() {
  const hasTypes = existsSync("dist/index.d.ts");
  // Types that are there stay there: a project may have this folder as a dependency.
  const wantsTypes = hasTypes || !process.argv.includes("--types-optional");
  refresh({
    doing: "Building",
    stamp: "dist/.built",
    inputs: BUILD_INPUTS,
    command: `node scripts/build.mjs${wantsTypes ? "" : " --no-types"}`,
    force: wantsTypes && !hasTypes,
  });
}

// The install with pnpm runs `prepare`, which is this script.
if (!process.env.THREADBUS_SETUP) {
  const [major, minor] = process.versions.node.split(".").map(Number);
  if (major < 20 || (major === 20 && minor < 19)) {
    console.error(`Threadbus needs Node 20.19 or later, and this is ${process.versions.node}. Install a newer Node.`);
    process.exit(1);
  }
  install();
  build();
}
