/** A column-major matrix, as the product returns it. */
export interface Columns {
  readonly nrows: number;
  readonly ncols: number;
  readonly data: ArrayLike<number>;
}

function columnsOf({ nrows, ncols, data }: Columns): number[][] {
  return Array.from({ length: ncols }, (_, j) => Array.from({ length: nrows }, (_, i) => data[i + j * nrows]));
}

const dot = (x: ArrayLike<number>, y: readonly number[]): number => y.reduce((sum, entry, i) => sum + entry * x[i], 0);
/** The largest size; NaN if there is one. */
const largest = (numbers: readonly number[]): number => numbers.reduce((most, x) => Math.max(most, Math.abs(x)), 0);

/** The largest entry of |QᵀQ − I|. */
export function orthogonalityError(Q: Columns): number {
  const columns = columnsOf(Q);
  return largest(columns.map((x, j) => largest(columns.slice(0, j + 1).map((y, i) => dot(x, y) - (i === j ? 1 : 0)))));
}

/** The largest entry of |A·V − U·diag(values)| over the largest of |A|. For eigenvectors pass them as U and V. */
export function residualError(
  rows: readonly (readonly number[])[],
  values: ArrayLike<number>,
  U: Columns,
  V: Columns,
): number {
  const size = largest(rows.map(largest)) || 1;
  const scaled = rows.map((row) => row.map((entry) => entry / size));
  const left = columnsOf(U);
  return largest(
    columnsOf(V).map((v, j) => largest(scaled.map((row, i) => dot(row, v) - (values[j] / size) * left[j][i]))),
  );
}

/** The largest 2-norm distance, up to sign, between a column and its truth. */
export function vectorError(computed: Columns, truth: readonly (readonly (number | string)[])[]): number {
  const columns = columnsOf(computed);
  const distance = (j: number, sign: number): number =>
    Math.hypot(...truth[j].map((t, i) => columns[j][i] - sign * Number(t)));
  return largest(truth.map((_, j) => Math.min(distance(j, 1), distance(j, -1))));
}
