/** 0, 1, …, n − 1. */
export function identityOrder(n: number): Int32Array {
  const order = new Int32Array(n);
  for (let i = 0; i < n; i++) order[i] = i;
  return order;
}

/** The indices that sort `keys` upward; ties keep their order. */
export function ascendingOrder(keys: ArrayLike<number>): Int32Array {
  return identityOrder(keys.length).sort((i, j) => keys[i] - keys[j] || i - j);
}

/** The indices that sort `keys` downward; ties keep their order. */
export function descendingOrder(keys: ArrayLike<number>): Int32Array {
  return identityOrder(keys.length).sort((i, j) => keys[j] - keys[i] || i - j);
}

/** The vector with entry k equal to x[order[k]]. */
export function gather(x: ArrayLike<number>, order: ArrayLike<number>): Float64Array {
  const result = new Float64Array(order.length);
  for (let k = 0; k < order.length; k++) result[k] = x[order[k]];
  return result;
}

/** The order that undoes `order`. */
export function inverseOrder(order: ArrayLike<number>): Int32Array {
  const inverse = new Int32Array(order.length);
  for (let k = 0; k < order.length; k++) inverse[order[k]] = k;
  return inverse;
}

/** 1 for an even permutation, −1 for an odd one. */
export function permutationSign(order: ArrayLike<number>): number {
  const seen = new Uint8Array(order.length);
  let sign = 1;
  for (let start = 0; start < order.length; start++) {
    if (seen[start]) continue;
    for (let k = order[start]; k !== start; k = order[k]) {
      seen[k] = 1;
      sign = -sign;
    }
  }
  return sign;
}

/** Exchanges x[i] and x[j]. */
export function swap(x: { [index: number]: number }, i: number, j: number): void {
  const held = x[i];
  x[i] = x[j];
  x[j] = held;
}
