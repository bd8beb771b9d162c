import "@hra/testing/vitest";
import { readdirSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { formatJson, readMatrix } from "@hra/io";
import { eig, gallery, inv, svd } from "@hra/linalg";
import { describe, expect, test } from "vitest";
import { workplace } from "./support.ts";

const { folder, run, hra, json, read, write } = workplace();

const entriesOf = (name: string) => {
  const { matrix } = readMatrix(read(name));
  return matrix.type === "dense" ? matrix.rows.toArray() : [];
};

describe("input", () => {
  test("a spreadsheet's file is read, and what was skipped goes to standard error only", () => {
    write("sheet.csv", Buffer.from("\ufeffStiffness;\r\na;b\r\n2,5;0\r\n0;−4\r\n", "utf16le"));
    const { stdout, stderr } = hra("svd", "sheet.csv", "--json");
    expect(JSON.parse(stdout).values).toEqual([4, 2.5]);
    expect(stderr).toContain("sheet.csv: skipped the heading in line 2");
  });

  test("standard input may be compressed", () => {
    expect(JSON.parse(run(["det", "-", "--json"], gzipSync("1 2\n3 4\n")).stdout).value).toBeCloseTo(-2, 13);
  });

  test("a structure takes its lists from files and from the command line", () => {
    write("x.csv", "x\n1\n2\n4\n");
    expect(json("solve", "vandermonde", "--nodes", "x.csv", "--rhs", "-1,2,14").x).toBeNormwiseClose([-2, 0, 1], 1e-14);
  });

  test("an ambiguous file names the flag that settles it, and the flag does so for the matrix alone", () => {
    write("frame.csv", "0,1\n2.0,0.0\n0.0,4.0\n");
    write("b.csv", "2\n2\n");
    const { status, stderr } = hra("svd", "frame.csv");
    expect([status, stderr]).toEqual([2, expect.stringMatching(/line 1, column 1.*--header.*--no-header/)]);
    expect(json("solve", "frame.csv", "--header", "--rhs", "b.csv").x).toEqual([1, 0.5]);
  });
});

describe("calls", () => {
  test("--json prints the front door's result, with its options passed on", () => {
    const result = svd(gallery("hilbert", 6), { method: "tn", vectors: true, smallest: 2 });
    const { stdout } = hra("svd", "hilbert:6", "--method", "tn", "--vectors", "--smallest", "2", "--json");
    expect(stdout).toBe(`${formatJson(result)}\n`);
  });

  test("values below the double range are printed in scientific notation", () => {
    // The determinant of the Hilbert matrix of order 100 is 3.3700336774911741…e−5942.
    expect(hra("det", "hilbert:100").stdout).toMatch(
      /^determinant: 3\.37003367\d{0,3}e-5942\n\nmethod: .*\naccuracy: /,
    );
  });

  test("a Gauss rule takes its parameters from flags or from a file", () => {
    // Simpson's rule.
    const { nodes, weights } = json("gauss", "legendre", "3", "--rule", "lobatto", "--interval", "0,6");
    expect([...nodes, ...weights]).toBeNormwiseClose([0, 3, 6, 1, 4, 1], 1e-15);
    write("weight.json", '{"type": "laguerre", "alpha": 2}');
    expect(json("gauss", "weight.json", "1").nodes).toBeRelativelyClose([3], 1e-15);
  });

  test("rank and the subspaces have commands", () => {
    expect(hra("rank", "[1 0; 0 1e-9]", "--tolerance", "1e-6").stdout).toMatch(/^rank: 1\n/);
    expect(json("null-space", "[3 4; 6 8]").matrix.flat().map(Math.abs)).toBeRelativelyClose([0.8, 0.6], 1e-14);
  });

  test("info gives the structure found and a method for each call", () => {
    expect(hra("info", "[2 1; 1 2]").stdout).toMatch(/^2×2 symmetric tridiagonal matrix\n[\s\S]*\neig +\w/);
  });

  test("the gallery lists its names, and prints a description that reads back", () => {
    expect(hra("gallery").stdout).toMatch(/hilbert[\s\S]*vandermonde +--nodes/);
    expect(JSON.parse(hra("gallery", "hilbert:2").stdout)).toEqual(gallery("hilbert", 2));
  });

  test("in the demonstration the conventional answers are wrong where ours are right", () => {
    const { status, stdout } = hra("demo");
    expect(status).toBe(0);
    expect(stdout.match(/hra \(.*1\d digits right\n +conventional.*no digit right/g)).toHaveLength(4);
  });
});

describe("--out", () => {
  test.each(["json", "csv", "mtx", "npy"])("a .%s file holds the exact numbers", (ending) => {
    hra("inv", "parter:4", "--out", `inverse.${ending}`);
    expect(entriesOf(`inverse.${ending}`)).toEqual(inv(gallery("parter", 4)).matrix.toArray());
  });

  test("Infinity survives", () => {
    expect(json("cond", "[1 1; 0 0]", "--out", "cond.csv").value).toBe("Infinity");
    expect(entriesOf("cond.csv")).toEqual([[Infinity]]);
  });

  test("vectors go to a file beside the values", () => {
    const { values, vectors } = eig(gallery("laplacian", 3), { vectors: true });
    hra("eig", "laplacian:3", "--vectors", "--out", "e.csv");
    expect(entriesOf("e.csv").flat()).toEqual([...values]);
    expect(entriesOf("e.vectors.csv")).toEqual(vectors.toArray());
  });

  test("an existing file survives a failed run, which ends with status 1", () => {
    write("kept.csv", "old");
    expect(hra("inv", "[1 1; 0 0]", "--out", "kept.csv").status).toBe(1);
    expect(String(read("kept.csv"))).toBe("old");
    expect(readdirSync(folder).filter((name) => name.endsWith(".tmp"))).toEqual([]);
  });
});

describe("--plot", () => {
  test("a spectrum has a point for each value, and a name from the user stays text", () => {
    write("<b>&\x01.csv", "3,0\n0,-1e-20\n");
    hra("eig", "<b>&\x01.csv", "--plot", "spectrum.svg");
    const svg = String(read("spectrum.svg"));
    expect(svg).toContain("Eigenvalues of &#60;b&#62;&#38;\ufffd.csv");
    expect(svg.match(/<circle /g)).toHaveLength(2);
  });

  test.each([
    ["imaginary part", ["eig", "[0 1; -1 0]"]],
    [">node<", ["gauss", "hermite", "500"]],
    ["2 not shown", ["svd", "[0 0; 0 0]"]],
  ])("a plot says %s", (label, args) => {
    hra(...args, "--plot", "plot.svg");
    expect(String(read("plot.svg"))).toContain(label);
    expect(String(read("plot.svg"))).not.toMatch(/NaN|Infinity/);
  });
});

test.each([
  ["svdd x", "Did you mean svd?"],
  ["svd hilbert:3 --vector", "Did you mean --vectors?"],
  ["svd hilbrt:3", "Did you mean hilbert?"],
  ["svd hilbert:3 --method jacobbi", "Did you mean jacobi?"],
  ["svd none.csv", "none.csv: no such file"],
  ["svd cauchy --x 1,2", "needs --y"],
  ["svd hilbert:3 --nodes 1,2", "does not go with"],
  ["svd hilbert:1e9", "past the limit"],
  ["svd hilbert:3 --out none/s.csv", "none/s.csv"],
  ["solve hilbert:3 --rhs 1,2", "--rhs has length 2"],
])("hra %s is a mistake, explained without a stack trace", (line, explanation) => {
  const { status, stdout, stderr } = hra(...line.split(" "));
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toContain(explanation);
  expect(stderr).not.toMatch(/^ +at /m);
});

test("the help has examples", () => {
  expect(hra("--help")).toMatchObject({ status: 0, stdout: expect.stringContaining("Examples:\n  hra ") });
});
