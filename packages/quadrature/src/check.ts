import { type DoubleDouble, dd, HraError } from "@hra/core";
import { checkChoice, checkFinite, checkLimit, checkVector, invalid, show } from "@hra/core/internal";
import type { Family } from "./families.ts";
import type { Recurrence } from "./recurrence-rule.ts";

/** Marching crosses the stretch before the first zero in steps whose number grows with the exponent. */
const MAX_EXPONENT = 100_000;

const PARAMETERS = {
  legendre: [],
  chebyshev1: [],
  chebyshev2: [],
  gegenbauer: ["lambda"],
  jacobi: ["alpha", "beta"],
  laguerre: ["alpha"],
  hermite: ["mu"],
  recurrence: ["a", "b", "mass"],
} as const;

type Fields = Readonly<Record<string, unknown>>;

/** The distance of an exponent above `bound`, where the weight function stops being integrable. Exact. */
function checkExponent(name: string, value: unknown, bound: number): DoubleDouble {
  const exponent = checkFinite(name, value);
  if (exponent <= bound) throw invalid(name, value, `above ${bound}, or the weight function has no finite integral`);
  checkLimit(name, exponent, MAX_EXPONENT);
  return dd(exponent, -bound);
}

function checkRecurrence(fields: Fields, n: number): Recurrence {
  const [a, b] = [checkVector("a", fields.a), checkVector("b", fields.b)];
  const couplings = Math.max(0, n - 1);
  if (a.length < n || b.length < couplings) {
    const cause = `a has length ${a.length} and b has length ${b.length}`;
    throw new HraError("INVALID_INPUT", `${cause}; a rule of ${n} nodes needs at least ${n} and ${couplings}`);
  }
  const bad = b.subarray(0, couplings).findIndex((entry) => entry <= 0);
  if (bad >= 0)
    throw invalid(`b[${bad}]`, b[bad], "positive, or the recurrence belongs to no positive weight function");
  const mass = checkFinite("mass", fields.mass);
  if (mass <= 0) throw invalid("mass", mass, "positive, as the integral of a weight function");
  return { kind: "recurrence", a: a.slice(0, n), b: b.slice(0, couplings), mass };
}

/** The weight of a rule of n nodes, checked. */
export function checkWeight(weight: unknown, n: number): Family | Recurrence {
  const fields = (typeof weight === "string" ? { type: weight } : weight) as Fields;
  if (typeof fields !== "object" || fields === null) throw invalid("weight", weight, 'such as { type: "legendre" }');
  const type = checkChoice("the weight's type", fields.type, Object.keys(PARAMETERS) as (keyof typeof PARAMETERS)[]);
  const known: readonly string[] = ["type", ...PARAMETERS[type]];
  const stray = Object.keys(fields).find((key) => fields[key] !== undefined && !known.includes(key));
  if (stray !== undefined) {
    throw new HraError("INVALID_INPUT", `a ${type} weight has no field ${show(stray)}; it has ${known.join(", ")}`);
  }
  const symmetric = (P: DoubleDouble): Family => ({ kind: "jacobi", P, Q: P });
  switch (type) {
    case "legendre":
      return symmetric(dd(1));
    case "chebyshev1":
      return symmetric(dd(0.5));
    case "chebyshev2":
      return symmetric(dd(1.5));
    case "gegenbauer":
      return symmetric(checkExponent("lambda", fields.lambda, -0.5));
    case "jacobi":
      return { kind: "jacobi", Q: checkExponent("alpha", fields.alpha, -1), P: checkExponent("beta", fields.beta, -1) };
    case "laguerre":
      return { kind: "laguerre", P: checkExponent("alpha", fields.alpha ?? 0, -1) };
    case "hermite":
      return { kind: "hermite", P: checkExponent("mu", fields.mu ?? 0, -0.5) };
    case "recurrence":
      return checkRecurrence(fields, n);
  }
}

/** The option `interval`, checked. */
export function checkInterval(interval: unknown): number[] | undefined {
  if (interval === undefined) return undefined;
  const [a, b] = checkVector("interval", interval, 2);
  if (a >= b) throw invalid("interval[1]", b, `above interval[0], which is ${a}`);
  return [a, b];
}
