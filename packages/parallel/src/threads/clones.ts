import { Matrix } from "@hra/core";

/** Whether `value` is a `Matrix`, or what structured cloning leaves of one. */
function hasMatrixFields(value: unknown): value is Pick<Matrix, "nrows" | "ncols" | "data"> {
  return typeof value === "object" && value !== null && "nrows" in value && "ncols" in value && "data" in value;
}

/** Gives a matrix that has crossed between threads its methods back. It keeps the same entries. */
export function restoreMatrix({ nrows, ncols, data }: Matrix): Matrix {
  return new Matrix(nrows, ncols, data);
}

/** The same for each matrix among the fields of a result. */
export function restoreMatrices<Result extends object>(result: Result): Result {
  for (const [name, field] of Object.entries(result)) {
    if (hasMatrixFields(field)) Reflect.set(result, name, restoreMatrix(field as Matrix));
  }
  return result;
}
