import { hypot } from "@hra/core";
import { cauchyKernels, type GapSteps, vectorKernels, type Workspace } from "@hra/kernels";

/** The steps of elimination on a Cauchy matrix. Every argument but n is a place, the scalars too. */
export interface Steps extends GapSteps {
  /** a[j] ← a[j] − factor·v[j]. */
  subtractMultiple(n: number, a: number, factor: number, v: number): void;
  /** target ← target − Σ a[j]·v[j]. */
  subtractDot(n: number, target: number, a: number, v: number): void;
  /** a[j] ← a[j] / divisor, with the divisor read first. */
  divide(n: number, a: number, divisor: number): void;
}

/** The steps on real numbers, by the kernels. */
export function realSteps(workspace: Workspace): Steps {
  const { heap } = workspace;
  const { dot, addMultiple } = workspace.load(vectorKernels);
  return {
    ...workspace.load(cauchyKernels),
    subtractMultiple: (n, a, factor, v) => addMultiple(n, -heap[factor], v, a),
    subtractDot(n, target, a, v) {
      heap[target] -= dot(n, a, v);
    },
    divide(n, a, divisor) {
      const value = heap[divisor];
      for (let j = 0; j < n; j++) heap[a + j] /= value;
    },
  };
}

/** The steps on complex numbers: place k holds re[k] + i·im[k]. */
export function complexSteps(re: Float64Array, im: Float64Array): Steps {
  const multiply = (k: number, real: number, imag: number): void => {
    const held = re[k];
    re[k] = held * real - im[k] * imag;
    im[k] = held * imag + im[k] * real;
  };
  // Dividing by the larger part first keeps the squares in range.
  const divide = (k: number, real: number, imag: number): void => {
    const size = Math.max(Math.abs(real), Math.abs(imag));
    const c = real / size;
    const s = imag / size;
    const denominator = c * real + s * imag;
    multiply(k, c / denominator, -s / denominator);
  };
  const subtractProduct = (k: number, a: number, b: number): void => {
    re[k] -= re[a] * re[b] - im[a] * im[b];
    im[k] -= re[a] * im[b] + im[a] * re[b];
  };
  const modulus = (k: number): number => hypot(re[k], im[k]);
  return {
    timesGaps(n, a, nodes, pole) {
      for (let j = 0; j < n; j++) multiply(a + j, re[nodes + j] - re[pole], im[nodes + j] - im[pole]);
    },
    overGaps(n, a, nodes, pole) {
      for (let j = 0; j < n; j++) divide(a + j, re[nodes + j] - re[pole], im[nodes + j] - im[pole]);
    },
    exchangeGaps(n, a, nodes, root, offset, pole) {
      for (let j = 0; j < n; j++) {
        multiply(a + j, re[nodes + j] - re[root], im[nodes + j] - im[root]);
        re[a + j] -= re[offset];
        im[a + j] -= im[offset];
        divide(a + j, re[nodes + j] - re[pole], im[nodes + j] - im[pole]);
      }
    },
    subtractMultiple(n, a, factor, v) {
      for (let j = 0; j < n; j++) subtractProduct(a + j, factor, v + j);
    },
    subtractDot(n, target, a, v) {
      for (let j = n - 1; j >= 0; j--) subtractProduct(target, a + j, v + j);
    },
    divide(n, a, divisor) {
      const [real, imag] = [re[divisor], im[divisor]];
      for (let j = 0; j < n; j++) divide(a + j, real, imag);
    },
    largest(n, a) {
      let best = 0;
      for (let j = 1; j < n; j++) if (modulus(a + j) > modulus(a + best)) best = j;
      return best;
    },
  };
}
