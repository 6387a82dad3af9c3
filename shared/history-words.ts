import type { HistoryEntry } from './protocol/client-messages.ts';
import { parsePath } from './protocol/paths.ts';

const VERBS = { save: 'Saved', create: 'Created', delete: 'Deleted', discard: 'Gave up unsaved' };

/** Such as "Saved storage". */
export function describeEntry({ action, path, unconfirmed }: HistoryEntry): string {
  const what = parsePath(path).part === 'storage' ? 'storage' : 'script';
  return `${VERBS[action]} ${what}${unconfirmed ? ', not confirmed' : ''}`;
}
