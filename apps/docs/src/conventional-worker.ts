import { toDense } from "@hra/linalg";
import { EigenvalueDecomposition, SingularValueDecomposition } from "ml-matrix";
import type { Problem, Value } from "./messages.ts";
import { matrixOf } from "./problem.ts";
import { bySize, serve } from "./serve.ts";

function valuesOf(call: Problem["call"], rows: number[][]): Value[] {
  if (call === "eig") {
    const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(rows);
    return bySize(realEigenvalues, imaginaryEigenvalues);
  }
  const valuesOnly = { computeLeftSingularVectors: false, computeRightSingularVectors: false, autoTranspose: true };
  return bySize(new SingularValueDecomposition(rows, valuesOnly).diagonal);
}

serve((problem) => {
  const rows = toDense(matrixOf(problem).matrix).toArray();
  const start = performance.now();
  const values = valuesOf(problem.call, rows);
  return { values, milliseconds: performance.now() - start };
});
