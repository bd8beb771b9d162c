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
  dts: true,
  clean: true,
});
