import { MessageChannel, type MessagePort, receiveMessageOnPort } from "node:worker_threads";
import type { ProgressListener } from "@hra/core";

const INTERVAL_MILLISECONDS = 20;

/** On a worker: passes on the first report of each stage, and the others at intervals. */
export function progressSender(port: MessagePort): ProgressListener {
  let stage = "";
  let due = 0;
  return (progress) => {
    const now = performance.now();
    if (progress.stage === stage && now < due) return;
    stage = progress.stage;
    due = now + INTERVAL_MILLISECONDS;
    port.postMessage(progress);
  };
}

/** On the calling thread: runs `work` with a port for a worker, and has told `listener` all before it returns. */
export async function withProgressPort<Result>(
  listener: ProgressListener,
  work: (port: MessagePort) => Promise<Result>,
): Promise<Result> {
  const { port1: inbox, port2: outbox } = new MessageChannel();
  inbox.on("message", listener);
  try {
    const result = await work(outbox);
    for (let left = receiveMessageOnPort(inbox); left; left = receiveMessageOnPort(inbox)) listener(left.message);
    return result;
  } finally {
    inbox.off("message", listener).close();
  }
}
