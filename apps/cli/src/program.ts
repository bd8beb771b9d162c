// The commands and their help. Everything else is imported when a command runs, which keeps start-up quick.
import { Command } from "commander";
import manifest from "../package.json" with { type: "json" };
import { type Flags, flagFor, type MatrixCall, STRUCTURE_FIELDS } from "./flags.ts";

type Flag = readonly [syntax: string, description: string];

interface CallHelp {
  readonly summary: string;
  readonly alias?: string;
  readonly flags: readonly Flag[];
  readonly examples: readonly string[];
}

const METHOD: Flag = ["-m, --method <name>", "run this algorithm or fail; a wrong name lists them (default: auto)"];
const PLOT: Flag = ["--plot <file.svg>", "draw the result"];
const TOLERANCE: Flag = ["--tolerance <number>", "singular values up to this share of the largest count as 0"];

const SPECTRUM: readonly Flag[] = [
  METHOD,
  ["--vectors", "also compute the vectors"],
  ["--precision <level>", "double, mixed (about 6 digits) or high (about 30)"],
  ["--smallest <k>", "only the k smallest values"],
  ["--largest <k>", "only the k largest values"],
  ["--certify", "also give intervals proven to hold the true values"],
  PLOT,
];

const CALLS: Record<MatrixCall, CallHelp> = {
  svd: {
    summary: "singular values, descending",
    flags: [
      ...SPECTRUM,
      ["--threads <n>", "share the work of the methods jacobi, one-sided and rrd among n threads"],
      ["--mpi", "under mpiexec: share the rows of a .npy file among the ranks"],
    ],
    examples: ["svd data.csv", "svd vandermonde --nodes x.csv --plot spectrum.svg", "svd A.npy --vectors --out s.npy"],
  },
  eig: {
    summary: "eigenvalues, ascending",
    flags: SPECTRUM,
    examples: ["eig hilbert:500 --smallest 3", "eig tridiagonal --lower 1,1 --diag 2,2,2 --upper 1,1 --vectors"],
  },
  solve: {
    summary: "the solution of A·x = b; least squares where A is tall",
    flags: [
      ["-b, --rhs <list>", "the right-hand side b, a file or numbers such as 1,2,3 (required)"],
      METHOD,
      ["--ordering <name>", "for the fast Cauchy solvers: rows, columns, gu, monotone or none"],
    ],
    examples: ['solve "[2 1; 1 3]" --rhs 1,2', "solve vandermonde --nodes x.csv --rhs y.csv --cols 4"],
  },
  inv: { summary: "the inverse", flags: [METHOD], examples: ["inv hilbert:12 --out inverse.csv"] },
  det: { summary: "the determinant, however large or small", flags: [METHOD], examples: ["det hilbert:100"] },
  cond: {
    summary: "the condition number",
    flags: [["--norm <norm>", "1, 2 or inf (default: 2)"], METHOD],
    examples: ["cond hilbert:50", "cond bands.mtx.gz --norm 1"],
  },
  rank: { summary: "the rank", flags: [TOLERANCE], examples: ["rank hilbert:50", "rank data.csv --tolerance 1e-8"] },
  pinv: { summary: "the pseudoinverse", flags: [TOLERANCE], examples: ['pinv "[1 2; 2 4; 3 6]"'] },
  "null-space": {
    summary: "an orthonormal basis of the null space",
    alias: "nullSpace",
    flags: [TOLERANCE],
    examples: ['null-space "[1 2; 2 4]"'],
  },
  "column-space": {
    summary: "an orthonormal basis of the column space",
    alias: "columnSpace",
    flags: [TOLERANCE],
    examples: ["column-space data.csv --out basis.npy"],
  },
};

const GAUSS: readonly Flag[] = [
  ["--alpha <number>", "jacobi, laguerre: the exponent of 1 − x, or of x"],
  ["--beta <number>", "jacobi: the exponent of 1 + x"],
  ["--lambda <number>", "gegenbauer: the weight is (1 − x²)^(lambda − ½)"],
  ["--mu <number>", "hermite: the weight is |x|^(2·mu)·exp(−x²)"],
  ["--a <list>", "recurrence: the a of p[k+1] = (x − a[k])·p[k] − b[k−1]·p[k−1]"],
  ["--b <list>", "recurrence: its b"],
  ["--mass <number>", "recurrence: the integral of the weight"],
  ["--rule <name>", "gauss, radau-left, radau-right or lobatto (default: gauss)"],
  ["--interval <a,b>", "move the rule from (−1, 1) to here; for a recurrence, its support"],
  ["--scaled", "hermite, laguerre: divide by the weight function, so that no weight underflows"],
  METHOD,
  PLOT,
];

const JSON_FLAG: Flag = ["--json", "print one JSON object"];

const OUTPUT: readonly Flag[] = [
  JSON_FLAG,
  ["-o, --out <file>", "write exact numbers to a .json, .csv, .tsv, .mtx or .npy file"],
  ["--digits <n>", "show at most n digits in the table"],
  ["--all", "do not abridge the table on a terminal"],
];

const READING: readonly Flag[] = [
  ["--format <name>", "table, matrix-market, npy, json or literal"],
  ["--delimiter <name>", "comma, semicolon, tab, pipe or space"],
  ["--decimal <mark>", "point or comma"],
  ["--header", "a row of column names comes first"],
  ["--no-header", "the first row is data"],
  ["--index", "the first column numbers or names the rows"],
  ["--no-index", "the first column is data"],
  ["--skip-lines <n>", "drop the first n lines"],
  ["--empty <meaning>", "what an empty cell is: error or zero"],
];

const STRUCTURE: readonly Flag[] = Object.entries(STRUCTURE_FIELDS).map(([name, [kind, description]]) => [
  `${flagFor(name)} <${kind}>`,
  description,
]);

const MATRIX_HELP =
  'a file (CSV, TSV, Matrix Market, .npy, JSON, .gz), - for standard input, a literal such as "[1 2; 3 4]", a ' +
  "gallery name such as hilbert:100, or a structure such as vandermonde with --nodes";

const WEIGHT_HELP =
  "legendre, chebyshev1, chebyshev2, gegenbauer, jacobi, laguerre, hermite, recurrence, or a JSON file";

const OVERVIEW = [
  "demo",
  "svd data.csv",
  "eig hilbert:100 --plot spectrum.svg",
  'solve "[2 1; 1 3]" --rhs 1,2',
  "svd vandermonde --nodes x.csv --json",
  "gauss legendre 20 --out rule.csv",
  "info A.mtx.gz",
];

/** The command line of `hra`. It throws a `CommanderError` where commander would exit. */
export function buildProgram(): Command {
  const program = new Command("hra")
    .description(
      "Linear algebra to high relative accuracy: the tiniest values have as many right digits as the largest.",
    )
    .version(manifest.version, "-V, --version")
    .exitOverride()
    .configureOutput({ outputError: (text, write) => write(text.replace(/^error:/, "hra:")) })
    .addHelpText(
      "after",
      `${examples(OVERVIEW)}\n\nExit status: 0 done, 1 the computation failed, 2 bad usage or input.`,
    );

  for (const [call, help] of Object.entries(CALLS) as [MatrixCall, CallHelp][]) {
    const command = program.command(call).description(help.summary).argument("<matrix>", MATRIX_HELP);
    if (help.alias) command.alias(help.alias);
    addFlags(command, { "Options:": help.flags, "Output:": OUTPUT, ...INPUT_GROUPS })
      .addHelpText("after", examples(help.examples))
      .action((matrix: string, flags: Flags) => runMatrixCall(call, matrix, flags));
  }

  const gauss = program.command("gauss").description("the nodes and weights of a Gauss quadrature rule");
  addFlags(gauss, { "Options:": GAUSS, "Output:": OUTPUT, [READING_TITLE]: READING })
    .argument("<weight>", WEIGHT_HELP)
    .argument("<n>", "the number of nodes")
    .addHelpText("after", examples(["gauss legendre 20 --interval 0,1", "gauss jacobi 50 --alpha 0.5 --beta -0.5"]))
    .action(async (weight: string, n: string, flags: Flags) =>
      (await import("./commands/gauss.ts")).runGauss(weight, n, flags),
    );

  const info = program.command("info").description("the structure found, and the method and guarantee of each call");
  addFlags(info, { "Output:": [JSON_FLAG], ...INPUT_GROUPS })
    .argument("<matrix>", MATRIX_HELP)
    .addHelpText("after", examples(["info data.csv", "info cauchy --x 1,2,3 --y 0,1,2"]))
    .action(async (matrix: string, flags: Flags) => (await import("./commands/info.ts")).runInfo(matrix, flags));

  program
    .command("gallery")
    .description("list the named matrices, or print one as a JSON description")
    .argument("[name:order]", "the matrix to print")
    .option(...JSON_FLAG)
    .addHelpText("after", examples(["gallery", "gallery hilbert:5 > hilbert.json"]))
    .action(async (name: string | undefined, flags: Flags) =>
      (await import("./commands/gallery.ts")).runGallery(name, flags),
    );

  program
    .command("demo")
    .description("a few hard problems, beside the conventional answer")
    .addHelpText("after", examples(["demo"]))
    .action(async () => (await import("./commands/demo.ts")).runDemo());
  return program;
}

async function runMatrixCall(call: MatrixCall, matrix: string, flags: Flags): Promise<void> {
  if (flags.mpi) return (await import("./commands/ranks.ts")).runOnRanks(matrix, flags);
  if (flags.threads !== undefined) return (await import("./commands/threads.ts")).runOnThreads(matrix, flags);
  return (await import("./commands/call.ts")).runCall(call, matrix, flags);
}

const READING_TITLE = "Reading files (needed only where a message asks for one):";

const INPUT_GROUPS = {
  [READING_TITLE]: READING,
  "Structures (a list is a file, or numbers such as 1,2,3):": STRUCTURE,
};

function addFlags(command: Command, groups: Record<string, readonly Flag[]>): Command {
  for (const [title, flags] of Object.entries(groups)) {
    command.optionsGroup(title);
    for (const flag of flags) command.option(...flag);
  }
  return command;
}

function examples(lines: readonly string[]): string {
  return `\nExamples:\n${lines.map((line) => `  hra ${line}`).join("\n")}`;
}
