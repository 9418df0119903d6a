import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import type { Case } from "../harness/bench.ts";
import { figure } from "../harness/rows.ts";

/** Milliseconds from the start of a new Node process to its end. */
async function lifetime(args: string[], expected: RegExp): Promise<number> {
  // With this variable, Node parses a file of certificates before it runs anything.
  const { NODE_EXTRA_CA_CERTS: _, ...env } = process.env;
  const began = performance.now();
  const { stdout } = await promisify(execFile)(process.execPath, args, { env, timeout: 60_000 });
  if (!expected.test(stdout)) throw new Error(`Wrong answer: expected ${expected}, got ${JSON.stringify(stdout)}.`);
  return performance.now() - began;
}

export const loading: Case = {
  about: 'The time of `import "threadbus"` and of `threadbus --help`, in new processes',
  async run(bench) {
    const { dist } = bench.settings;
    const command = [join(dist, "../bin/threadbus.js")].find(existsSync) ?? join(dist, "cli.js");
    const library = JSON.stringify(pathToFileURL(join(dist, "index.js")));
    const program = `import { Agent } from ${library}; console.log(typeof Agent);`;
    const [imports = [], helps = [], bare = []] = await bench.interleave(
      [
        () => lifetime(["--input-type=module", "-e", program], /^function\n$/),
        () => lifetime([command, "--help"], /^Usage: threadbus/m),
        () => lifetime(["-e", "0"], /^$/),
      ],
      2,
    );
    return [
      figure('`import "threadbus"`, with Node\'s own start', imports, "ms", 250),
      figure("`threadbus --help`, with Node's own start", helps, "ms", 150),
      figure("`node -e 0`", bare, "ms"),
    ];
  },
};
