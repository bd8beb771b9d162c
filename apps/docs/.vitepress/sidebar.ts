import { readdirSync, readFileSync } from "node:fs";
import type { DefaultTheme } from "vitepress";

const MANUAL = new URL("../../../docs/", import.meta.url);

const SECTIONS: Record<string, string[]> = {
  Start: ["getting-started", "relative-accuracy", "matrices", "methods", "playground"],
  "Dense matrices": ["dense", "linear-systems", "symmetric-eigenproblems", "reductions"],
  "Banded matrices": ["bidiagonal", "singular-vectors", "precision", "enclosures", "tridiagonal", "condition-numbers"],
  "Nodes and factors": ["totally-nonnegative", "fitting", "cauchy", "rank-revealing", "quadrature"],
  Running: ["command", "file-formats", "parallel"],
  Reference: ["accuracy", "performance", "limits", "algorithms", "misprints", "sources", "architecture"],
};

const listed = ["index", ...Object.values(SECTIONS).flat()];
const unlisted = readdirSync(MANUAL).find((file) => file.endsWith(".md") && !listed.includes(file.slice(0, -3)));
if (unlisted) throw new Error(`docs/${unlisted} is in no section of the sidebar`);

function itemOf(page: string): DefaultTheme.SidebarItem {
  return { text: /^# (.+)$/m.exec(readFileSync(new URL(`${page}.md`, MANUAL), "utf8"))?.[1], link: `/${page}` };
}

/** Every page of the manual, under its own heading. */
export const sidebar: DefaultTheme.SidebarItem[] = Object.entries(SECTIONS).map(([text, pages]) => ({
  text,
  items: pages.map(itemOf),
}));
