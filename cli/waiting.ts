import { setTimeout as sleep } from 'node:timers/promises';

const POLL_MS = 100;

/** The first truthy result of `probe`, or undefined once the time is up. */
export async function poll<T>(
  probe: () => Promise<T>,
  timeoutMs: number,
): Promise<NonNullable<T> | undefined> {
  const deadline = Date.now() + timeoutMs;
  do {
    const result = await probe();
    if (result) return result;
    await sleep(POLL_MS);
  } while (Date.now() < deadline);
  return undefined;
}

/** Settles like `work`, or rejects with `complaint` once the time is up. */
export function within<T>(timeoutMs: number, complaint: string, work: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error(complaint)), timeoutMs);
    void work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
