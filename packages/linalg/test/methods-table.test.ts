// Keeps the manual's table of methods true to the routes. To rewrite it: npx vitest run methods-table --update
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { plan } from "../src/index.ts";
import { EXAMPLES } from "./examples.ts";

const PAGE = fileURLToPath(new URL("../../../docs/methods.md", import.meta.url));

function methodsTable() {
  const guarantees = [];
  const letterOf = (guarantee) => {
    if (!guarantees.includes(guarantee)) guarantees.push(guarantee);
    return (guarantees.indexOf(guarantee) + 10).toString(36).toUpperCase();
  };
  const row = (cells) => `| ${cells.join(" | ")} |`;
  const rows = Object.entries(EXAMPLES).map(([name, matrix]) => {
    const calls = plan(matrix).calls.filter(({ call }) => call !== "cond 2");
    return row([
      name,
      ...calls.map(({ method, guarantee }) => (method ? `\`${method}\` ${letterOf(guarantee)}` : "–")),
    ]);
  });
  const head = ["Matrix", "`svd`", "`eig`", "`solve`", "`inv`", "`det`", "`cond`, 1 and ∞"];
  const legend = guarantees.map((guarantee) => `- **${letterOf(guarantee)}**: ${guarantee}`);
  return [row(head), row(head.map(() => "---")), ...rows, "", ...legend].join("\n");
}

test("the manual's table shows the method and guarantee of each matrix type and call", async () => {
  const page = readFileSync(PAGE, "utf8").replace(
    /(?<=<!-- methods -->\n).*(?=<!-- \/methods -->)/s,
    `\n${methodsTable()}\n\n`,
  );
  await expect(page).toMatchFileSnapshot(PAGE);
});
