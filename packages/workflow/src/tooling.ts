export { Secrets } from "./engine/secrets.ts";
export { spell } from "./engine/values.ts";
export { compiledText } from "./format/parse.ts";
export { graphNames, type Inspection, inspect } from "./loading.ts";
export { mermaid } from "./mermaid.ts";
export { scaffold } from "./scaffold.ts";
export { Settings } from "./settings.ts";
