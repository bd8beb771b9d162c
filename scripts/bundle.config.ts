// The root package, `hra`: the front door and the command, bundled straight from the sources of the packages.
import { defineConfig, type Options } from "tsup";

const shared: Options = { tsconfig: "scripts/bundle.tsconfig.json", removeNodeProtocol: false, clean: true };

export default defineConfig([
  {
    ...shared,
    entry: ["packages/linalg/src/index.ts"],
    outDir: "dist/library",
    format: ["esm", "cjs"],
    target: "es2022",
    platform: "neutral",
    dts: true,
  },
  {
    ...shared,
    entry: { hra: "apps/cli/src/hra.ts", worker: "packages/parallel/src/worker.ts" },
    outDir: "dist/command",
    format: "esm",
    target: "node20",
    platform: "node",
    splitting: true,
    // These load files of their own at run time, so they are dependencies of the root package.
    external: ["koffi", "piscina"],
    // The CommonJS libraries in the bundle call `require`, which an ES module lacks.
    banner: {
      js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
    },
  },
]);
