import type { Problem, Reply } from "./messages.ts";

/** A solver in a Web Worker, which is ended if it runs out of time or a newer problem arrives. */
export class Solver {
  private readonly start: () => Worker;
  private readonly seconds: number;
  private worker?: Worker;
  private timer?: ReturnType<typeof setTimeout>;

  constructor(start: () => Worker, seconds: number) {
    this.start = start;
    this.seconds = seconds;
  }

  /** Never settles if a newer problem takes its place. */
  solve(problem: Problem): Promise<Reply> {
    if (this.timer !== undefined) this.stop();
    this.worker ??= this.start();
    const { worker } = this;
    return new Promise((resolve) => {
      const fail = (error: string): void => {
        this.stop();
        resolve({ error });
      };
      this.timer = setTimeout(fail, 1000 * this.seconds, `no answer within ${this.seconds} s`);
      worker.onerror = (): void => fail("the worker could not run");
      worker.onmessage = ({ data }: MessageEvent<Reply>): void => {
        clearTimeout(this.timer);
        this.timer = undefined;
        resolve(data);
      };
      worker.postMessage(problem);
    });
  }

  stop(): void {
    clearTimeout(this.timer);
    this.worker?.terminate();
    [this.worker, this.timer] = [undefined, undefined];
  }
}
