/** What each package may import besides itself. */
const layers = {
  core: [],
  store: ["core"],
  llm: ["core"],
  bus: ["core", "store"],
  server: ["core", "store"],
  knowledge: ["core", "store", "llm"],
  workflow: ["core", "llm", "knowledge"],
  agents: ["core", "store", "llm", "bus", "knowledge", "workflow"],
  gateway: ["core", "store", "bus", "agents"],
};

module.exports = {
  forbidden: [
    ...Object.entries(layers).map(([name, allowed]) => ({
      name: `layer-${name}`,
      severity: "error",
      from: { path: `^packages/${name}/` },
      to: { path: "^packages/", pathNot: `^packages/(${[name, ...allowed].join("|")})/` },
    })),
    {
      name: "through-the-index",
      severity: "error",
      from: { path: "^packages/([^/]+)/" },
      to: { path: "^packages/", pathNot: ["^packages/$1/", "^packages/[^/]+/src/index\\.ts$"] },
    },
    {
      name: "xmpp-stays-on-the-bus",
      severity: "error",
      from: { pathNot: "^packages/(bus|server)/" },
      to: { path: "node_modules/@xmpp/" },
    },
    { name: "no-circles", severity: "error", from: {}, to: { circular: true } },
  ],
  options: {
    doNotFollow: { path: "node_modules" },
    exclude: { path: ["\\.test\\.ts$", "^packages/[^/]+/(test|node_modules)/"] },
    tsConfig: { fileName: "tsconfig.json" },
    enhancedResolveOptions: { exportsFields: ["exports"], conditionNames: ["import", "node", "default"] },
  },
};
