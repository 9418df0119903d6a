// Leaves in node_modules what the image runs on: the dependencies, and the optional peers that the lockfile pins.
import { execSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";

const manifest = JSON.parse(readFileSync("package.json", "utf8"));
for (const name of Object.keys(manifest.peerDependencies)) {
  if (name in manifest.devDependencies) manifest.dependencies[name] = manifest.devDependencies[name];
}
const { devDependencies, peerDependencies, peerDependenciesMeta, scripts, ...kept } = manifest;
writeFileSync("package.json", JSON.stringify(kept, null, 2));
const flags = "--no-frozen-lockfile --prefer-offline --config.confirmModulesPurge=false --loglevel=error";
execSync(`npx --yes ${manifest.packageManager} install ${flags}`, { stdio: "inherit" });
