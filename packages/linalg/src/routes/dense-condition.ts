import { type Condition, HraError, type Inverse, Matrix } from "@hra/core";
import { exponentOf, maxAbs, scaleByPowerOfTwo } from "@hra/core/internal";
import {
  boundedValues,
  conditionFromInverse,
  conditionFromValues,
  infiniteCondition,
  ORDINARY_CONDITION,
  scaledInverse,
} from "@hra/dense/internal";
import { type Checked, sizeOf } from "@hra/structured/internal";
import { truncatedSvd } from "../rank.ts";
import { type Choose, type Outcome, type Route, route } from "../route.ts";
import { certainRank, denseEntries } from "./dense-entries.ts";

/** An error bound below this is not worth an inverse, and nor is that of a large matrix of ordinary condition. */
const GOOD_ENOUGH = 1e-10;
const OF_EMPTY: Condition = { value: 1, accuracy: { measure: "relative", estimate: 0 } };

/** Both routes ask the front door again, so that every type of matrix keeps the accuracy of its own svd or inv. */
export const denseConditionRoutes: readonly Route<"cond">[] = [
  route("cond", {
    method: "svd",
    guarantee: "that of the smallest value of svd",
    prepare(matrix, { norm, method }, choose) {
      if (norm !== 2) return `norm is ${norm}, and it has only the 2-norm`;
      return () => checkedForSingularity(matrix, () => (method === "svd" ? bySvd : bySvdOrInverse)(choose, matrix));
    },
  }),
  route("cond", {
    method: "inverse",
    guarantee: "that of inv",
    prepare(matrix, { norm }, choose) {
      const [nrows, ncols] = sizeOf(matrix);
      if (nrows !== ncols) return `it is ${nrows}×${ncols}, and has no inverse`;
      return () => checkedForSingularity(matrix, () => byInverse(choose, matrix, norm));
    },
  }),
];

/** A result without a digit may belong to a singular matrix, whose condition number is known exactly. */
function checkedForSingularity(matrix: Checked, work: () => Outcome<"cond">): Outcome<"cond"> {
  const order = Math.min(...sizeOf(matrix));
  if (order === 0) return OF_EMPTY;
  const result = work();
  return result.accuracy.estimate >= 1 && (certainRank(matrix) ?? order) < order ? infiniteCondition(true) : result;
}

function bySvd(choose: Choose, matrix: Checked): Condition {
  const smallest = choose("svd", matrix, { smallest: 1 });
  if (smallest.route.subsets && (matrix.type === "bidiagonal" || matrix.type === "tridiagonal")) {
    const largest = choose("svd", matrix, { largest: 1 });
    return conditionFromValues(boundedValues(largest.run())[0], boundedValues(smallest.run())[0]);
  }
  const values = boundedValues(choose("svd", matrix, {}).run());
  return conditionFromValues(values[0], values[values.length - 1]);
}

/**
 * The refined inverse of a dense matrix is accurate under a two-sided scaling, and up to κ = 1/ε, where its smallest
 * singular value is not; and the reciprocal of that value is the largest of the inverse.
 */
function bySvdOrInverse(choose: Choose, matrix: Checked): Outcome<"cond"> {
  const direct = bySvd(choose, matrix);
  const [nrows, ncols] = sizeOf(matrix);
  const isGood = direct.accuracy.estimate < GOOD_ENOUGH || direct.value <= ORDINARY_CONDITION * nrows;
  if (isGood || matrix.type !== "dense" || nrows !== ncols) return direct;
  const refined = byInverse(choose, matrix, 2);
  return refined.accuracy.estimate < direct.accuracy.estimate ? { ...refined, method: "inverse" } : direct;
}

function byInverse(choose: Choose, given: Checked, norm: 1 | 2 | "inf"): Condition {
  const matrix = scaledUp(given);
  const { route: chosen, run } = choose("inv", matrix, {});
  let inverse: Inverse | undefined;
  try {
    inverse = run();
  } catch (error) {
    const code = error instanceof HraError && error.code;
    if (code === "SINGULAR") return infiniteCondition(chosen.method !== "lu");
    if (code !== "NOT_APPLICABLE") throw error;
  }
  if (!inverse || maxAbs(inverse.matrix.data) === Infinity) {
    // The inverse is beyond the double range. The SVD gives it with an exponent of its own.
    const { svd, cut } = truncatedSvd(choose, matrix, 0);
    if (cut.rank < svd.values.length) return infiniteCondition(false);
    inverse = scaledInverse(svd, cut);
  }
  const expansion = denseEntries(matrix, 1);
  return conditionFromInverse(expansion.entries, expansion, inverse, norm);
}

/** A dense matrix of tiny entries, scaled so that its inverse overflows only if its condition number does. */
function scaledUp(matrix: Checked): Checked {
  if (matrix.type !== "dense") return matrix;
  const { nrows, ncols, data } = matrix.rows;
  const exponent = exponentOf(maxAbs(data));
  if (exponent >= 0) return matrix;
  return { type: "dense", rows: new Matrix(nrows, ncols, scaleByPowerOfTwo(data.slice(), -exponent)) };
}
