import { Random } from "@hra/testing";
import {
  bernsteinVandermonde,
  bidiagonal,
  cauchy,
  cauchyVandermonde,
  chebyshevVandermonde,
  dense,
  generalizedVandermonde,
  rrd,
  semiseparable,
  symmetricRrd,
  symmetricVandermonde,
  totallyNonnegative,
  tridiagonal,
  vandermonde,
} from "../src/index.ts";

const random = new Random(7);
const signed = (n) => random.vector(n);
const rising = (n) => Array.from({ length: n }, (_, i) => (i + random.uniform(0.2, 0.8)) / n);
const mirrored = (rows) => rows.map((row, i) => row.map((entry, j) => (j > i ? rows[j][i] : entry)));
const [off, nodes, p, q] = [signed(4), signed(5), signed(5), signed(5)];

/** One small, well-behaved matrix of each kind that the routes tell apart. */
export const EXAMPLES = {
  dense: dense(random.rows(5, 5)),
  "dense, tall": dense(random.rows(6, 4)),
  "dense, wide": dense(random.rows(3, 5)),
  "dense, symmetric": dense(mirrored(random.rows(5, 5))),
  "dense, totally nonnegative": dense([
    [1, 1, 1, 1],
    [1, 2, 4, 8],
    [1, 3, 9, 27],
    [1, 4, 16, 64],
  ]),
  bidiagonal: bidiagonal(signed(5), signed(4), "lower"),
  "tridiagonal, symmetric": tridiagonal(off, signed(5), off),
  tridiagonal: tridiagonal([1, -2, 3, 1], signed(5), [-1, 1, 2, -3]),
  semiseparable: semiseparable(signed(5), { p, q, u: signed(5), v: signed(5) }),
  "semiseparable, symmetric": semiseparable(signed(5), { p, q, u: q, v: p }),
  "cauchy, x and y rising, x + y > 0": cauchy(rising(5), rising(5)),
  "cauchy, x = y": cauchy(nodes, nodes),
  cauchy: cauchy(signed(5), signed(5), { rowScale: signed(5) }),
  "cauchy, tall": cauchy(signed(6), signed(4)),
  "vandermonde, nodes positive and rising": vandermonde(rising(5)),
  vandermonde: vandermonde(signed(5)),
  "vandermonde, tall": vandermonde(signed(6), 3),
  "symmetric-vandermonde": symmetricVandermonde(-0.5, 5),
  "generalized-vandermonde, nodes positive and rising": generalizedVandermonde(rising(4), [0, 2, 3, 7]),
  "generalized-vandermonde": generalizedVandermonde(signed(4), [0, 2, 3, 7]),
  "bernstein-vandermonde, nodes rising in (0, 1)": bernsteinVandermonde(rising(5)),
  "bernstein-vandermonde": bernsteinVandermonde(signed(5)),
  "chebyshev-vandermonde": chebyshevVandermonde(signed(5)),
  "cauchy-vandermonde, nodes and y positive and rising": cauchyVandermonde(rising(5), rising(2)),
  "cauchy-vandermonde": cauchyVandermonde(signed(5), signed(2)),
  tn: totallyNonnegative(random.rows(5, 5, 0.2, 1)),
  "tn, tall": totallyNonnegative(random.rows(5, 3, 0.2, 1)),
  rrd: rrd(random.rows(5, 5), [1, -0.1, 0.01, 3, 2], random.rows(5, 5)),
  "symmetric-rrd": symmetricRrd(random.rows(5, 5), [1, -0.1, 0.01, 3, 2]),
};
