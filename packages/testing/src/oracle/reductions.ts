import { type Arithmetic, type Big, isZero, neg, sign, ZERO } from "../big.ts";
import { type Field, vanishes } from "./field.ts";
import { type Grid, transposed, widthOf } from "./grid.ts";

/** Applies to rows, from `start` on, the reflection that clears x past `start`. */
function reflection(arithmetic: Arithmetic, x: readonly Big[], start: number): (row: Big[]) => Big[] {
  const v = x.slice(start);
  if (v.slice(1).every(isZero)) return (row) => row;
  const length = arithmetic.sqrt(arithmetic.dot(v, v));
  const pivot = sign(v[0]) < 0 ? neg(length) : length;
  v[0] = arithmetic.add(v[0], pivot);
  const scale = arithmetic.mul(pivot, v[0]);
  return (row) => {
    const share = arithmetic.div(arithmetic.dot(v, row.slice(start)), scale);
    return row.map((entry, j) => (j < start ? entry : arithmetic.sub(entry, arithmetic.mul(share, v[j - start]))));
  };
}

/** The entries of a bidiagonal matrix with the singular values of A, which is not tall, in zigzag order. */
export function bidiagonalChain(arithmetic: Arithmetic, A: Grid<Big>): Big[] {
  const chain: Big[] = [];
  for (let rest = A; widthOf(rest) > 0; rest = transposed(rest.slice(1))) {
    rest = rest.map(reflection(arithmetic, rest[0], 0));
    chain.push(rest[0][0]);
  }
  return chain;
}

/** The two diagonals of a tridiagonal matrix that is orthogonally similar to the symmetric A. */
export function tridiagonalForm(arithmetic: Arithmetic, A: Grid<Big>): { diag: Big[]; off: Big[] } {
  const [diag, off]: Big[][] = [[], []];
  let rest = A;
  while (rest.length > 0) {
    const reflect = reflection(arithmetic, rest[0], 1);
    const [first, ...others] = rest.map(reflect);
    diag.push(first[0]);
    off.push(first[1] ?? ZERO);
    rest = transposed([first, ...others])
      .slice(1)
      .map((row) => reflect(row).slice(1));
  }
  return { diag, off };
}

/** An upper Hessenberg matrix similar to A, by elimination with pivoting. Below the subdiagonal it holds leftovers. */
function hessenbergForm<T>(field: Field<T>, A: Grid<T>): Grid<T> {
  const { add, sub, mul, div, weight } = field;
  const H = A.map((row) => [...row]);
  for (let k = 1; k < H.length - 1; k++) {
    const weights = H.map((row, i) => (i < k ? -Infinity : weight(row[k - 1])));
    const best = weights.indexOf(Math.max(...weights), k);
    [H[k], H[best]] = [H[best], H[k]];
    for (const row of H) [row[k], row[best]] = [row[best], row[k]];
    for (let i = k + 1; i < H.length; i++) {
      if (vanishes(field, H[i][k - 1])) continue;
      const multiplier = div(H[i][k - 1], H[k][k - 1]);
      H[i] = H[i].map((entry, j) => (j < k ? entry : sub(entry, mul(multiplier, H[k][j]))));
      for (const row of H) row[k] = add(row[k], mul(multiplier, row[i]));
    }
  }
  return H;
}

/** The coefficients of det(x·I − A), the constant first. */
export function characteristicPolynomial<T>(field: Field<T>, A: Grid<T>): T[] {
  const { of, sub, mul } = field;
  const H = hessenbergForm(field, A);
  const leading = [[of(1)]];
  H.forEach((_, k) => {
    const next = [of(0), ...leading[k]];
    let chain = of(1);
    for (let i = k; i >= 0; i--) {
      if (!vanishes(field, H[i][k])) {
        const factor = mul(chain, H[i][k]);
        for (let j = 0; j <= i; j++) next[j] = sub(next[j], mul(factor, leading[i][j]));
      }
      if (i > 0) chain = mul(chain, H[i][i - 1]);
    }
    leading.push(next);
  });
  return leading[H.length];
}
