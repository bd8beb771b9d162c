// The Cauchon matrix G̃ of G = (A^#)ᵀ holds the running products of the decomposition of A: each pivot, times the
// multipliers down its column or along its row (Rasheed, Adm and Garloff 2026, Algorithms 3.3 and 3.4).
import type { Grid } from "../wide/grid.ts";
import { Register } from "../wide/register.ts";
import { hasNevillePattern } from "./algebra.ts";
import { type Bd, joinPivots, splitPivots } from "./bd.ts";

/** G̃, from a decomposition with the pattern of Neville elimination. */
export function toCauchonForm(bd: Bd): Grid {
  const products = joinPivots(bd);
  const { entries } = products;
  const product = new Register();
  for (const side of [products, products.transposed()]) {
    for (let j = 0; j < bd.pivots.length; j++) {
      product.load(entries, side.at(j, j));
      for (let i = j + 1; i < side.nrows; i++) product.timesAt(entries, side.at(i, j)).store(entries, side.at(i, j));
    }
  }
  return products.reversed().transposed();
}

/** The decomposition, from a G̃ whose running products have a positive start and stay zero once they are. */
export function fromCauchonForm(cauchon: Grid, roundings: number): Bd {
  const array = cauchon.transposed().reversed().clone();
  const { entries } = array;
  const ratio = new Register();
  for (const side of [array, array.transposed()]) {
    for (let j = 0; j < side.ncols; j++) {
      for (let i = side.nrows - 1; i > j; i--) {
        if (side.isZero(i, j)) continue;
        ratio
          .load(entries, side.at(i, j))
          .overAt(entries, side.at(i - 1, j))
          .store(entries, side.at(i, j));
      }
    }
  }
  return splitPivots(array, roundings);
}

/** Whether {@link fromCauchonForm} takes this nonnegative array. */
export function hasDecomposition(cauchon: Grid): boolean {
  const products = cauchon.transposed().reversed();
  for (let k = 0; k < Math.min(products.nrows, products.ncols); k++) if (products.isZero(k, k)) return false;
  return hasNevillePattern(products) && hasNevillePattern(products.transposed());
}
