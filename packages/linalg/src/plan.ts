import { HraError } from "@hra/core";
import type { Description, MatrixInput } from "@hra/structured";
import { type Checked, sizeOf } from "@hra/structured/internal";
import { matrixArgument } from "./arguments.ts";
import { choose } from "./dispatch.ts";
import type { CallName, OptionsOf } from "./route.ts";

/** What one call would do with a matrix. */
export interface CallPlan {
  /** The call, with its norm for `cond`: `"svd"`, `"cond 1"` and so on. */
  readonly call: string;
  /** The method that `auto` would start with; absent where none applies. */
  readonly method?: string;
  /** What that method promises, or why none applies. */
  readonly guarantee: string;
}

/** The structure found in a matrix, and what each call would do with it. */
export interface Plan {
  /** The narrowest type that the matrix fits exactly. */
  readonly type: Description["type"];
  /** The number of rows. */
  readonly nrows: number;
  /** The number of columns. */
  readonly ncols: number;
  /** One entry for each call. */
  readonly calls: CallPlan[];
}

/** The structure of a matrix, and the method and guarantee that each call would get. It solves nothing. */
export function plan(A: MatrixInput): Plan {
  const matrix = matrixArgument(A);
  const [nrows, ncols] = sizeOf(matrix);
  const ifSquare = (call: string, planned: () => CallPlan): CallPlan =>
    nrows === ncols ? planned() : { call, guarantee: "needs a square matrix" };
  const calls = [
    planCall("svd", "svd", matrix, {}),
    ifSquare("eig", () => planCall("eig", "eig", matrix, {})),
    planCall("solve", "solve", matrix, { b: new Float64Array(nrows).fill(1) }),
    ifSquare("inv", () => planCall("inv", "inv", matrix, {})),
    ifSquare("det", () => planCall("det", "det", matrix, {})),
    ifSquare("cond 1", () => planCall("cond 1", "cond", matrix, { norm: 1 })),
    planCall("cond 2", "cond", matrix, { norm: 2 }),
  ];
  return { type: matrix.type, nrows, ncols, calls };
}

function planCall<Call extends CallName>(
  label: string,
  call: Call,
  matrix: Checked,
  options: OptionsOf<Call>,
): CallPlan {
  try {
    const { method, guarantee } = choose(call, matrix, options).route;
    return { call: label, method, guarantee };
  } catch (error) {
    if (error instanceof HraError) return { call: label, guarantee: error.message };
    throw error;
  }
}
