import { checkChoice, checkInteger, checkLimit } from "@hra/core/internal";
import type { Description } from "./descriptions.ts";

type Plain = Description<number[], number[][]>;

interface Family {
  readonly summary: string;
  readonly maxOrder: number;
  build(n: number): Plain;
}

const list = <Entry>(length: number, entry: (i: number) => Entry): Entry[] =>
  Array.from({ length: Math.max(0, length) }, (_, i) => entry(i));

const BANDED = 10_000_000;
const NODAL = 100_000;
const STORED = 2000;

function upperBidiagonal(n: number, diag: (i: number) => number, upper: (i: number) => number): Plain {
  return { type: "bidiagonal", diag: list(n, diag), upper: list(n - 1, upper) };
}

function symmetricTridiagonal(n: number, diag: (i: number) => number, off: (i: number) => number): Plain {
  return { type: "tridiagonal", lower: list(n - 1, off), diag: list(n, diag), upper: list(n - 1, off) };
}

const FAMILIES: Record<GalleryName, Family> = {
  hilbert: {
    summary: "1 / (i + j + 1): symmetric, totally positive, and ill-conditioned past all reason",
    maxOrder: NODAL,
    build: (n) => ({ type: "cauchy", x: list(n, (i) => i + 0.5), y: list(n, (j) => j + 0.5) }),
  },
  parter: {
    summary: "1 / (i − j + ½): a Cauchy matrix whose singular values cluster at π",
    maxOrder: NODAL,
    build: (n) => ({ type: "cauchy", x: list(n, (i) => i + 0.5), y: list(n, (j) => 0 - j) }),
  },
  pascal: {
    summary: "C(i + j, i): its eigenvalues come in reciprocal pairs",
    maxOrder: STORED,
    build: (n) => ({ type: "tn", bd: list(n, () => list(n, () => 1)) }),
  },
  vandermonde: {
    summary: "(i + 1)^j: totally positive and not symmetric",
    maxOrder: NODAL,
    build: (n) => ({ type: "vandermonde", nodes: list(n, (i) => i + 1) }),
  },
  bernstein: {
    summary: "the Bernstein basis at equally spaced nodes inside (0, 1)",
    maxOrder: NODAL,
    build: (n) => ({ type: "bernstein-vandermonde", nodes: list(n, (i) => (i + 1) / (n + 1)) }),
  },
  chebyshev: {
    summary: "the Chebyshev polynomials at equally spaced nodes inside (−1, 1)",
    maxOrder: NODAL,
    build: (n) => ({ type: "chebyshev-vandermonde", nodes: list(n, (i) => (2 * i + 1 - n) / n) }),
  },
  toeplitz: {
    summary: "bidiagonal, 1 on the diagonal and 2 above it: one singular value near 2⁻ⁿ",
    maxOrder: BANDED,
    build: (n) =>
      upperBidiagonal(
        n,
        () => 1,
        () => 2,
      ),
  },
  graded: {
    summary: "bidiagonal, each row half the one above it",
    maxOrder: 1000,
    build: (n) =>
      upperBidiagonal(
        n,
        (i) => 2 ** (n - 1 - i),
        (i) => 2 ** (n - 1 - i),
      ),
  },
  laplacian: {
    summary: "tridiagonal (−1, 2, −1): the second difference",
    maxOrder: BANDED,
    build: (n) =>
      symmetricTridiagonal(
        n,
        () => 2,
        () => -1,
      ),
  },
  wilkinson: {
    summary: "symmetric tridiagonal, with pairs of nearly equal eigenvalues",
    maxOrder: BANDED,
    build: (n) =>
      symmetricTridiagonal(
        n,
        (i) => Math.abs(i - (n - 1) / 2),
        () => 1,
      ),
  },
  clement: {
    summary: "tridiagonal and far from normal, with eigenvalues ±(n − 1), ±(n − 3), …",
    maxOrder: BANDED,
    build: (n) => ({
      type: "tridiagonal",
      lower: list(n - 1, (i) => n - 1 - i),
      diag: list(n, () => 0),
      upper: list(n - 1, (i) => i + 1),
    }),
  },
  minij: {
    summary: "min(i, j) + 1: semiseparable, the covariance of a random walk",
    maxOrder: BANDED,
    build: (n) => {
      const [ones, counts] = [(): number[] => list(n, () => 1), (): number[] => list(n, (i) => i + 1)];
      return { type: "semiseparable", diag: counts(), p: ones(), q: counts(), u: counts(), v: ones() };
    },
  },
  kahan: {
    summary: "dense upper triangular, at the angle 1.2: it hides its tiny singular value from pivoted QR",
    maxOrder: STORED,
    build: (n) => ({
      type: "dense",
      rows: list(n, (i) => list(n, (j) => (j < i ? 0 : Math.sin(1.2) ** i * (j === i ? 1 : -Math.cos(1.2))))),
    }),
  },
};

/** The name of a family in the gallery. */
export type GalleryName =
  | "hilbert"
  | "parter"
  | "pascal"
  | "vandermonde"
  | "bernstein"
  | "chebyshev"
  | "toeplitz"
  | "graded"
  | "laplacian"
  | "wilkinson"
  | "clement"
  | "minij"
  | "kahan";

/** One family of the gallery. */
export interface GalleryFamily {
  /** What {@link gallery} calls it. */
  readonly name: GalleryName;
  /** One line on what it is. */
  readonly summary: string;
  /** The largest order that the gallery builds. Each solver has its own limit too. */
  readonly maxOrder: number;
}

/** The families of the gallery. */
export function galleryFamilies(): GalleryFamily[] {
  return Object.entries(FAMILIES).map(([name, { summary, maxOrder }]) => ({
    name: name as GalleryName,
    summary,
    maxOrder,
  }));
}

/**
 * The matrix of order n of a named family, as a description that keeps its structure: `gallery("hilbert", 100)`.
 * Linear in the size of the description; {@link galleryFamilies} gives the largest orders.
 */
export function gallery(name: GalleryName, n: number): Description<number[], number[][]> {
  const family: Family = FAMILIES[checkChoice("the gallery name", name, Object.keys(FAMILIES) as GalleryName[])];
  checkLimit(`the order of the ${name} matrix`, checkInteger("n", n, 0), family.maxOrder);
  return family.build(n);
}
