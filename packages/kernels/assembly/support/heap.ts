// Kernels take places as indices into the heap of doubles, exactly as their plain TypeScript twins do.

/** The byte address of heap[index]. */
export function address(index: i32): usize {
  return (index as usize) << 3;
}

/** The sum of both lanes. */
export function laneSum(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}
