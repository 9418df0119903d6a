// Bundles the library and the command, then the console. tsdown's own command would print a notice about Node 20.
// --no-types leaves out the declarations, which take nine tenths of the time.
import { build as bundle } from "tsdown";
import { build as buildPage } from "vite";

await bundle({ logLevel: "error", filter: process.argv.includes("--no-types") ? "code" : undefined });
await buildPage({ root: "web-expert-ui", logLevel: "warn" });
