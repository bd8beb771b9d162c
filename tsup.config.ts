import { existsSync } from "node:fs";
import { defineConfig } from "tsup";

/** The build of every library package: tsup runs in the package's folder and finds this file above it. */
export default defineConfig({
  entry: ["src/index.ts", "src/internal.ts", "src/node.ts"].filter(existsSync),
  format: ["esm", "cjs"],
  target: "es2022",
  platform: "neutral",
  tsconfig: "../../tsconfig.base.json",
  external: [/^node:/],
  removeNodeProtocol: false,
  // Entries of one package must share their classes, or `instanceof` fails across them.
  splitting: true,
  // Only folds the named constants, which a user's bundler cannot do once the modules are joined: 2 kB of the gzipped
  // front door. Names, layout and the order of arithmetic stay as written.
  minify: "terser",
  terserOptions: {
    mangle: false,
    compress: { defaults: false, evaluate: true, reduce_vars: true, unused: true },
    format: { beautify: true, indent_level: 2, preserve_annotations: true },
  },
  dts: true,
  clean: true,
});
