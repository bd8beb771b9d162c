// Checks the layers: a package imports only from rows above its own, and only what it declares; libraries use no Node.
import { readdirSync, readFileSync } from "node:fs";
import { join, sep } from "node:path";
import ts from "typescript";

const ROWS = [
  ["core"],
  ["kernels", "structured"],
  ["bidiagonal", "cauchy", "condition", "io"],
  ["dense", "tn", "tridiagonal"],
  ["rrd", "quadrature"],
  ["linalg"],
  ["parallel"],
];
/** The packages that hold no numerics, and so may use outside libraries. */
const OPEN = ["io", "parallel"];

const rowOf = (name: string): number => ROWS.findIndex((row) => row.includes(name));

function objection(name: string, file: string, specifier: string, declared: readonly string[]): string | undefined {
  if (specifier.startsWith(".")) {
    return join(file, "..", specifier).startsWith("..") ? "leaves the package's sources" : undefined;
  }
  if (specifier.startsWith("node:")) {
    const mayUseNode = name === "parallel" || (name === "io" && /^node(\.ts$|\/)/.test(file.replaceAll(sep, "/")));
    return mayUseNode ? undefined : "does not exist in a browser";
  }
  const dependency = specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
  if (!declared.includes(dependency)) return "is not among the package's dependencies";
  if (!dependency.startsWith("@hra/")) return OPEN.includes(name) ? undefined : "is not a numeric package";
  const row = rowOf(dependency.slice("@hra/".length));
  return row >= 0 && row < rowOf(name) ? undefined : "is not in a row above";
}

function faultsOf(name: string): string[] {
  if (rowOf(name) < 0) return [`packages/${name} is in no row`];
  const manifest = JSON.parse(readFileSync(join("packages", name, "package.json"), "utf8"));
  const declared = Object.keys({ ...manifest.dependencies, ...manifest.optionalDependencies });
  const sources = join("packages", name, "src");
  const files = readdirSync(sources, { recursive: true, encoding: "utf8" }).filter((file) => file.endsWith(".ts"));
  return files.flatMap((file) =>
    ts.preProcessFile(readFileSync(join(sources, file), "utf8")).importedFiles.flatMap(({ fileName }) => {
      const cause = objection(name, file, fileName, declared);
      return cause ? [`${join(sources, file)}: "${fileName}" ${cause}`] : [];
    }),
  );
}

const faults = readdirSync("packages")
  .filter((name) => name !== "testing")
  .flatMap(faultsOf);
console.log(faults.length > 0 ? faults.join("\n") : "Every import follows the layers.");
process.exitCode = faults.length > 0 ? 1 : 0;
