// Commands run side by side in the app. Those about subjects take turns here, so no reply is older than the last.

let last: Promise<unknown> = Promise.resolve();

/** Starts `work` once all that was queued before it has ended, well or badly. */
export function inTurn<T>(work: () => Promise<T>): Promise<T> {
  const result = last.then(work);
  last = result.catch(() => undefined);
  return result;
}

export async function queueDrained(): Promise<void> {
  await last;
}
