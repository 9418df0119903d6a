packages:
  - packages/*
# A flat node_modules lets `npm install` work in a checkout that pnpm has set up.
nodeLinker: hoisted
# Optional peers that the tests need are listed as devDependencies; the rest stay out.
autoInstallPeers: false
# Chroma's bundled server is 400 MB and unused: only its client is. The `overrides` of package.json keep it from npm,
# which skips an optional dependency whose version does not exist.
ignoredOptionalDependencies:
  - chromadb-js-bindings-*
# These ship their binaries and work without their install scripts.
ignoredBuiltDependencies:
  - "@google/genai"
  - "@photostructure/sqlite"
  - esbuild
  - protobufjs
