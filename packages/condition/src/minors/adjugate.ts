// The generators of the inverse, as in Higham (1986), §4, but multiplied through by the determinant and by the products
// of the off-diagonal entries. Then nothing is divided, so zero entries and zero pivots need no case of their own.
import { reportProgress } from "@hra/core/internal";
import type { Arithmetic, Ring } from "./arithmetic.ts";
import type { Quasiseparable } from "./quasiseparable.ts";

/** What elimination knows on reaching a row, where A₁ is the block already passed, with the generators q and u. */
interface Stage<T> {
  /** det A₁. */
  readonly minor: T;
  /** det A₁ · qᵀA₁⁻¹u: all that the rest of the matrix sees of that block. */
  readonly coupling: T;
  /** This row's generator and carry for the adjugate's entries ahead of the diagonal. */
  readonly row: T;
  readonly carry: T;
}

/** Runs over the rows, downward or upward, and returns the determinant. */
function eliminate<T>(
  { of, add, multiply, negate }: Ring<T>,
  matrix: Quasiseparable<T>,
  downward: boolean,
  visit?: (k: number, stage: Stage<T>) => void,
): T {
  const [behind, ahead] = downward ? [matrix.lower, matrix.upper] : [matrix.upper, matrix.lower];
  const subtract = (x: T, y: T): T => add(x, negate(y));
  let minor = of(1);
  let coupling = of(0);
  for (let passed = 0; passed < matrix.n; passed++) {
    const k = downward ? passed : matrix.n - 1 - passed;
    const d = matrix.diagonal(k);
    const u = ahead.row(k);
    const v = ahead.column(k);
    const passes = ahead.carry(k);
    const reach = multiply(behind.row(k), coupling);
    const row = subtract(multiply(passes, reach), multiply(u, minor));
    const carry = subtract(multiply(passes, d), multiply(u, v));
    visit?.(k, { minor, coupling, row, carry });
    coupling = subtract(multiply(multiply(behind.carry(k), carry), coupling), multiply(behind.column(k), row));
    minor = subtract(multiply(d, minor), multiply(v, reach));
    if (passed % 65536 === 65535) reportProgress("minors", passed / matrix.n);
  }
  return minor;
}

/** The determinant, in O(n) sums and products. */
export function determinantOf<T>(ring: Ring<T>, matrix: Quasiseparable<T>): T {
  return eliminate(ring, matrix, true);
}

/** The determinant, and the generators of the adjugate det A · A⁻¹, in O(n) sums and products. */
export function adjugateOf<T>(
  arithmetic: Arithmetic<T>,
  matrix: Quasiseparable<T>,
): { determinant: T; adjugate: Quasiseparable<T> } {
  const { add, multiply, negate } = arithmetic;
  const { n, lower, upper } = matrix;
  const pass = (downward: boolean): { determinant: T } & Record<keyof Stage<T> | "column", (k: number) => T> => {
    const [behind, ahead] = downward ? [lower, upper] : [upper, lower];
    const [minors, couplings, rows, carries] = Array.from({ length: 4 }, () => arithmetic.list(n));
    const determinant = eliminate(arithmetic, matrix, downward, (k, { minor, coupling, row, carry }) => {
      minors.set(k, minor);
      couplings.set(k, coupling);
      rows.set(k, row);
      carries.set(k, carry);
    });
    const column = (k: number): T =>
      add(
        multiply(behind.column(k), minors.get(k)),
        negate(multiply(multiply(behind.carry(k), ahead.column(k)), couplings.get(k))),
      );
    return { determinant, minor: minors.get, coupling: couplings.get, row: rows.get, carry: carries.get, column };
  };
  const [down, up] = [pass(true), pass(false)];
  const diagonal = (k: number): T => {
    const across = multiply(multiply(lower.carry(k), upper.carry(k)), multiply(down.coupling(k), up.coupling(k)));
    return add(multiply(down.minor(k), up.minor(k)), negate(across));
  };
  return {
    determinant: down.determinant,
    adjugate: {
      n,
      diagonal,
      upper: { row: down.row, carry: down.carry, column: up.column },
      lower: { row: up.row, carry: up.carry, column: down.column },
    },
  };
}
