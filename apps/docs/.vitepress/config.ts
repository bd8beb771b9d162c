import { createRequire } from "node:module";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitepress";
import { sidebar } from "./sidebar.ts";

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  title: "hra",
  description: "Linear algebra with every digit right",
  srcDir: "../../docs",
  outDir: "dist",
  head: [["link", { rel: "icon", href: "/api/assets/favicon.svg" }]],
  markdown: { math: true },
  themeConfig: {
    nav: [
      { text: "Manual", link: "/getting-started" },
      { text: "Playground", link: "/playground" },
      { text: "API", link: "/api/index.html", target: "_self" },
    ],
    sidebar,
    search: { provider: "local" },
  },
  vite: {
    publicDir: here("../public"),
    // The pages lie outside this package, where Node would not find its Vue.
    resolve: { alias: { vue: dirname(createRequire(import.meta.url).resolve("vue/package.json")) } },
    worker: { format: "es" },
    build: { chunkSizeWarningLimit: 1000 },
  },
});
