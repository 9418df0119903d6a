const shared = {
  format: "esm",
  platform: "node",
  target: "node20",
  fixedExtension: false,
  // Fails the build when code imports a library that the root manifest does not list.
  deps: { onlyBundle: [] },
};
const library = { index: "src/index.ts", testing: "src/testing.ts" };

// The bundler prints a member's doc comment at the end of the line before, where editors do not look for it.
const docsOnTheirOwnLines = {
  name: "docs-on-their-own-lines",
  generateBundle(_options, bundle) {
    for (const chunk of Object.values(bundle)) chunk.code = chunk.code.replace(/; (\/\*\*.*\n)( *)/g, ";\n$2$1$2");
  },
};

export default [
  {
    ...shared,
    name: "code",
    entry: { ...library, cli: "packages/cli/src/index.ts", "knowledge-worker": "packages/knowledge/src/worker.ts" },
    dts: false,
  },
  { ...shared, name: "types", entry: library, dts: { emitDtsOnly: true }, plugins: [docsOnTheirOwnLines] },
];
