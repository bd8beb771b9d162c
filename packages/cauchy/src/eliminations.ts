// The three O(n²) solvers of Boros, Kailath and Olshevsky (2002).
import { reportProgress } from "@hra/core/internal";
import type { System } from "./system.ts";

/** Algorithm 3.3: applies the inverse as a product of 2n − 1 sparse factors, in O(n) memory. */
export function quasiCauchy(system: System): void {
  const { n, steps, x, y, a } = system;
  const [zero, ones, minusX, minusY] = [system.zeros(1), system.ones(), system.negative(x), system.negative(y)];
  for (let k = 0; k < n; k++) {
    reportProgress("elimination", k / (2 * n));
    steps.timesGaps(1, a + k, x + k, y + k);
    steps.exchangeGaps(n - k - 1, a + k + 1, x + k + 1, y + k, a + k, x + k);
  }
  // Each step's closing product with the gaps x[k] − y[j] waits for the next step's division, to share its pass.
  for (let k = n - 2; k >= 0; k--) {
    reportProgress("elimination", 1 - k / (2 * n));
    const rest = n - k - 1;
    steps.overGaps(1, a + k, x + k, y + k);
    if (rest === 1) steps.overGaps(rest, a + k + 1, minusY + k + 1, minusY + k);
    else steps.exchangeGaps(rest, a + k + 1, minusY + k + 1, minusX + k + 1, zero, minusY + k);
    steps.subtractDot(rest, a + k, a + k + 1, ones);
  }
  if (n > 1) steps.timesGaps(n, a, minusY, minusX);
}

/**
 * Takes one side's generator, of `length` entries from the pivot on, to that of the next Schur complement. `line` is
 * the generator over the gaps to the other side's pivot node: the pivot's column or row, up to a factor.
 */
type GeneratorUpdate = (system: System, length: number, generator: number, line: number, nodes: number) => void;

/** Algorithm 2.3 subtracts a multiple of the line, as elimination does. */
const subtractLine: GeneratorUpdate = ({ steps }, length, generator, line) => {
  steps.divide(1, generator, line);
  steps.subtractMultiple(length - 1, generator + 1, generator, line + 1);
};

/** Algorithm 2.5 multiplies by the nodes' gaps. Nothing cancels, so every entry of the factors is accurate. */
const multiplyLine: GeneratorUpdate = (system, length, generator, line, nodes) => {
  system.copy(length, generator, line);
  system.steps.timesGaps(length - 1, generator + 1, nodes + 1, nodes);
};

/** Factors the matrix from the generators g and b of its Schur complements. Each column of L is used as it comes. */
function generalizedSchur(system: System, update: GeneratorUpdate): void {
  const { n, steps, x, y, a } = system;
  const [g, b, column] = [system.ones(), system.ones(), system.zeros(n)];
  const upper = system.zeros((n * (n + 1)) / 2);
  const rowOf = (k: number): number => upper + k * n - (k * (k - 1)) / 2;
  for (let k = 0; k < n; k++) {
    reportProgress("elimination", k / n);
    const length = n - k;
    system.copy(length, column, g + k);
    steps.overGaps(length, column, x + k, y + k);
    system.copy(length, rowOf(k), b + k);
    steps.overGaps(length, rowOf(k), y + k, x + k);
    update(system, length, g + k, column, x + k);
    update(system, length, b + k, rowOf(k), y + k);

    steps.divide(1, a + k, column);
    steps.subtractMultiple(length - 1, a + k + 1, a + k, column + 1);
    steps.overGaps(1, a + k, y + k, x + k);
  }
  for (let k = n - 1; k >= 0; k--) {
    steps.subtractDot(n - k - 1, a + k, a + k + 1, rowOf(k) + 1);
    steps.divide(1, a + k, rowOf(k));
  }
}

/** Algorithm 2.3. */
export function gsCauchy(system: System): void {
  generalizedSchur(system, subtractLine);
}

/** Algorithm 2.5. */
export function gsDirectCauchy(system: System): void {
  generalizedSchur(system, multiplyLine);
}
