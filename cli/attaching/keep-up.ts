import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../shared/protocol/errors.ts';

const CHECK_MS = 1500;
const QUIET_FAILURES = 2;

/**
 * Runs `repair` again and again until `signal` ends it. Looking, unlike listening for restarts, also
 * finds a worker that stopped and that nothing would wake. A failure is expected in the middle of a
 * reload, so only one that lasts is reported, and only once.
 */
export async function keepUp(
  repair: () => Promise<void>,
  warn: (line: string) => void,
  signal: AbortSignal,
): Promise<void> {
  let failures = 0;
  while (await sleep(CHECK_MS, true, { signal }).catch(() => false)) {
    try {
      await repair();
      failures = 0;
    } catch (error) {
      if (failures++ === QUIET_FAILURES && !signal.aborted) warn(messageOf(error));
    }
  }
}
