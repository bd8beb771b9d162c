import { defineConfig } from "vitest/config";

export default defineConfig({
  // Tests read the packages' sources, so an edit needs no rebuild.
  ssr: { resolve: { conditions: ["hra-source"] } },
  test: {
    include: ["{packages,apps}/*/test/**/*.test.ts"],
    maxWorkers: "100%",
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
