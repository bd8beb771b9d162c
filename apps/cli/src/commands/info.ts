import { plan } from "@hra/linalg";
import type { Checked } from "@hra/structured/internal";
import type { Flags } from "../flags.ts";
import { resolveMatrix } from "../input/matrix.ts";
import { stylesFor } from "../output/messages.ts";
import { printJson } from "../output/present.ts";
import { aligned, printLines } from "../output/table.ts";

/** `hra info`. */
export async function runInfo(argument: string, flags: Flags): Promise<void> {
  const matrix = await resolveMatrix(argument, flags);
  const found = plan(matrix);
  if (flags.json) return printJson(found);
  const [heading, ...rows] = aligned([
    ["call", "method", "guarantee"],
    ...found.calls.map(({ call, method = "none", guarantee }) => [call, method, guarantee]),
  ]);
  const structure = `${found.nrows}×${found.ncols} ${isSymmetric(matrix) ? "symmetric " : ""}${found.type} matrix`;
  await printLines([structure, "", stylesFor(process.stdout).bold(heading), ...rows]);
}

/** Whether a matrix that stores its entries equals its transpose. The other types are known by their names. */
function isSymmetric(matrix: Checked): boolean {
  if (matrix.type === "tridiagonal") return matrix.lower.every((entry, i) => entry === matrix.upper[i]);
  if (matrix.type !== "dense") return false;
  const { rows } = matrix;
  const n = rows.nrows;
  return n === rows.ncols && rows.data.every((entry, k) => entry === rows.get(Math.floor(k / n), k % n));
}
