/** The time of one run, and what it returned. */
export interface Timed<Result> {
  readonly milliseconds: number;
  readonly result: Result;
}

const BUDGET_MILLISECONDS = 400;
const LEAST_RUNS = 6;
/** Work that has already taken this long in all is not repeated. */
const PATIENCE_MILLISECONDS = 6000;

function isEnough(times: readonly number[], spent: number): boolean {
  return spent > PATIENCE_MILLISECONDS || (times.length >= LEAST_RUNS && spent > BUDGET_MILLISECONDS);
}

/** The best time of repeated runs: at least six, as compiling takes the first few, and 0.4 s of them, but no new one after 6 s. */
export async function time<Result>(work: () => Result | Promise<Result>): Promise<Timed<Result>> {
  const times: number[] = [];
  const began = performance.now();
  let result: Result;
  do {
    const start = performance.now();
    const returned = work();
    result = returned instanceof Promise ? await returned : returned;
    times.push(performance.now() - start);
  } while (!isEnough(times, performance.now() - began));
  return { milliseconds: times.reduce((best, each) => Math.min(best, each)), result };
}
