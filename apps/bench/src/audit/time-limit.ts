import { createContext, Script } from "node:vm";

const context = createContext({});
const script = new Script("work()");

/** Runs synchronous work, and throws if it has not returned in time. */
export function withTimeLimit<Result>(seconds: number, work: () => Result): Result {
  context.work = work;
  return script.runInContext(context, { timeout: 1000 * seconds });
}
