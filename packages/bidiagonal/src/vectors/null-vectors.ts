import { wide, wideDivide, wideMultiply } from "@hra/core";
import { timesPowerOfTwo } from "@hra/core/internal";
import type { Basis } from "./basis.ts";
import type { Chain } from "./chain.ts";

/**
 * Appends `count` null vectors to each basis. Zero links cut the chain into pieces, and each piece with an odd number
 * of nodes holds one null vector: a right one if it starts at an even node, else a left one.
 */
export function appendNullVectors(chain: Chain, count: number, left: Basis, right: Basis): void {
  const missing = [count, count];
  for (let start = 0, end = 1; end <= chain.nodes && count > 0; end++) {
    if (end < chain.nodes && chain.link(end - 1).mantissa !== 0) continue;
    const side = start % 2;
    if ((end - start) % 2 === 1 && missing[side] > 0) {
      const basis = side === 0 ? right : left;
      fillNullVector(chain, start, end, basis.next().subarray(start >> 1));
      basis.accept(0);
      missing[side]--;
    }
    start = end;
  }
}

/** Solves link(i)·z(i) + link(i + 1)·z(i + 2) = 0 on every other node of a piece: products only. */
function fillNullVector({ link }: Chain, start: number, end: number, z: Float64Array): void {
  const exponents = new Float64Array((end - start + 1) / 2);
  let entry = wide(1);
  let top = 0;
  z[0] = 1;
  for (let k = 1; k < exponents.length; k++) {
    entry = wideMultiply(entry, wideDivide(link(start + 2 * k - 2), link(start + 2 * k - 1)));
    z[k] = k % 2 === 0 ? entry.mantissa : -entry.mantissa;
    exponents[k] = entry.exponent;
    top = Math.max(top, entry.exponent);
  }
  for (let k = 0; k < exponents.length; k++) z[k] = timesPowerOfTwo(z[k], exponents[k] - top);
}
