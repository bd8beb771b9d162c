import type { Matrix } from "@hra/core";
import { exponentOf } from "@hra/core/internal";
import type { Workspace } from "@hra/kernels";

/** The balanced matrix has entries aᵢⱼ / 2^(rows[i] + columns[j]). */
export interface Balance {
  readonly rows: Float64Array;
  readonly columns: Float64Array;
}

/** A matching of columns to rows whose entries have exponent 0 under the balance so far. */
interface Matching extends Balance {
  /** The exponents of the entries, column by column; −Infinity for 0. */
  readonly exponents: Float64Array;
  /** The column matched to each row, or −1. */
  readonly columnOf: Int32Array;
}

/**
 * Powers of two for the rows and columns of a square matrix that bring every entry below 2, and one in each row and
 * column to 1 or more (Olschowka and Neumaier 1996). It undoes a two-sided scaling even of a sparse matrix, which
 * scaling by the largest entries does not. Undefined if the zeros alone make the matrix singular. O(n³) at worst.
 * It borrows n² doubles.
 */
export function balance(workspace: Workspace, { nrows: n, data }: Matrix): Balance | undefined {
  // Nothing else is reserved before this returns, so the memory can be given back at once.
  const exponents = workspace.scoped(() => workspace.view(workspace.allocate(n * n), n * n));
  const rows = new Float64Array(n).fill(-Infinity);
  const columns = new Float64Array(n).fill(-Infinity);
  for (let j = 0; j < n; j++) {
    for (let i = 0; i < n; i++) {
      exponents[i + j * n] = data[i + j * n] === 0 ? -Infinity : exponentOf(data[i + j * n]);
      rows[i] = Math.max(rows[i], exponents[i + j * n]);
    }
  }
  for (let j = 0; j < n; j++) {
    for (let i = 0; i < n; i++) columns[j] = Math.max(columns[j], exponents[i + j * n] - rows[i]);
  }
  if (!rows.every(Number.isFinite) || !columns.every(Number.isFinite)) return undefined;
  const matching = { rows, columns, exponents, columnOf: new Int32Array(n).fill(-1) };
  for (let j = 0; j < n; j++) if (!matchColumn(matching, j)) return undefined;
  return { rows, columns };
}

/** One step of the Hungarian method: the shortest path from a column to a free row, along which the matches shift. */
function matchColumn({ rows, columns, exponents, columnOf }: Matching, start: number): boolean {
  const n = rows.length;
  const distances = new Float64Array(n).fill(Infinity);
  const previous = new Int32Array(n);
  const isReached = new Uint8Array(n);
  let row = -1;
  let distance = 0;
  for (let column = start; column >= 0; column = columnOf[row]) {
    let nearest = -1;
    for (let i = 0; i < n; i++) {
      if (isReached[i]) continue;
      const through = distance + rows[i] + columns[column] - exponents[i + column * n];
      if (through < distances[i]) {
        distances[i] = through;
        previous[i] = row;
      }
      const lead = nearest < 0 ? 1 : distances[nearest] - distances[i];
      if (lead > 0 || (lead === 0 && columnOf[i] < 0)) nearest = i;
    }
    row = nearest;
    distance = distances[row];
    if (distance === Infinity) return false;
    isReached[row] = 1;
  }
  columns[start] -= distance;
  for (let i = 0; i < n; i++) {
    if (!isReached[i] || i === row) continue;
    rows[i] += distance - distances[i];
    columns[columnOf[i]] -= distance - distances[i];
  }
  for (; row >= 0; row = previous[row]) columnOf[row] = previous[row] < 0 ? start : columnOf[previous[row]];
  return true;
}
