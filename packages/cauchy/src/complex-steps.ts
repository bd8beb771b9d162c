import { hypot } from "@hra/core";
import type { CauchySteps } from "@hra/kernels";

/** The steps of elimination on complex numbers: place k holds re[k] + i·im[k]. */
export function complexSteps(re: Float64Array, im: Float64Array): CauchySteps {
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
