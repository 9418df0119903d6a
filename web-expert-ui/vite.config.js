export default {
  // Relative, so that a proxy may serve the console under any path.
  base: "./",
  build: {
    outDir: "../dist/ui",
    emptyOutDir: true,
    // The content security policy admits no data: URL.
    assetsInlineLimit: 0,
    modulePreload: false,
    // Preact and marked are bundled, so their licences go along.
    license: { fileName: "licenses.md" },
  },
};
