import { setTimeout as sleep } from 'node:timers/promises';
import { hasCode } from '../system-errors.ts';

const PAUSES_MS = [10, 20, 50, 100, 200, 400, 800];

/** Windows refuses to rename over a file that a virus scanner, an indexer or an editor has open. */
export async function retryWhileHeld(
  rename: () => Promise<void>,
  platform = process.platform,
  pausesMs = PAUSES_MS,
): Promise<void> {
  for (const pause of platform === 'win32' ? pausesMs : []) {
    try {
      return await rename();
    } catch (error) {
      if (!hasCode(error, 'EPERM', 'EACCES', 'EBUSY')) throw error;
    }
    await sleep(pause);
  }
  return rename();
}
