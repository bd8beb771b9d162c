import { type EigResult, eig, svd } from "@hra/linalg";
import { matrixOf } from "./problem.ts";
import { bySize, serve } from "./serve.ts";

serve((problem) => {
  const { matrix, notes } = matrixOf(problem);
  const start = performance.now();
  const result: Omit<EigResult, "method"> & { method: string } = problem.call === "eig" ? eig(matrix) : svd(matrix);
  const milliseconds = performance.now() - start;
  const { values, imag, logValues, method, accuracy } = result;
  return { values: bySize(values, imag, logValues), milliseconds, report: { method, accuracy, notes } };
});
