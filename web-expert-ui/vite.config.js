export default {
  // Relative, so that a proxy may serve the console under any path.
  base: "./",
  // The content security policy admits no data: URL.
  build: { outDir: "../dist/ui", emptyOutDir: true, assetsInlineLimit: 0, modulePreload: false },
};
