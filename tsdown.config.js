export default {
  entry: {
    index: "src/index.ts",
    testing: "src/testing.ts",
    cli: "packages/cli/src/index.ts",
    "knowledge-worker": "packages/knowledge/src/worker.ts",
  },
  format: "esm",
  platform: "node",
  target: "node20",
  fixedExtension: false,
  dts: true,
  // Fails the build when code imports a library that the root manifest does not list.
  deps: { onlyBundle: [] },
};
