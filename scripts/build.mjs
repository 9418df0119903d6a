// Bundles the library and the command, then the console. tsdown's own command would print a notice about Node 20.
import { build as bundle } from "tsdown";
import { build as buildPage } from "vite";

await bundle({ logLevel: "error" });
await buildPage({ root: "web-expert-ui", logLevel: "warn" });
