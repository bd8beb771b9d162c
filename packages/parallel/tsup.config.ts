import { defineConfig, type Options } from "tsup";
import library from "../../tsup.config.ts";

const PUBLIC = ["src/index.ts", "src/internal.ts"];

export default defineConfig({
  ...(library as Options),
  entry: [...PUBLIC, "src/worker.ts"],
  dts: { entry: PUBLIC },
  platform: "node",
  // tsup would bundle an optional dependency.
  external: ["koffi"],
  // The CommonJS build finds the worker's script by `import.meta.url` too.
  shims: true,
});
