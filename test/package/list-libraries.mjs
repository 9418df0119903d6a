// Preloaded with --import. As the process ends, it prints on standard error the packages whose code was compiled.
import { Session } from "node:inspector";

const libraries = new Set();
const session = new Session();
session.connect();
session.on("Debugger.scriptParsed", ({ params }) => {
  const name = /.*\/node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(params.url)?.[1];
  if (name) libraries.add(name);
});
session.post("Debugger.enable");
process.on("exit", () => {
  session.disconnect();
  process.stderr.write(JSON.stringify([...libraries].sort()));
});
