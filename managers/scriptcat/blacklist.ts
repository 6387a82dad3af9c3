import { matchesUrl } from '../../shared/userscript/patterns.ts';
import { readKey, type Internals } from './internals.ts';

const KEY = 'system_blacklist';
// A rule for the front page alone does not cover a site.
const SAMPLE_PATHS = ['/', '/any/page?query'];

const bare = (origin: string): string => origin.replace(/\/$/, '');

/** ScriptCat reads each line of its blacklist as an `@include`. */
export async function findUnexcluded(internals: Internals, origins: string[]): Promise<string[]> {
  const lines = ((await readKey<string>(internals.sync, KEY)) ?? '').split('\n');
  const include = lines.map((line) => line.trim()).filter(Boolean);
  const patterns = { include, match: [], exclude: [], excludeMatch: [] };
  const covers = (url: string): boolean => include.length > 0 && matchesUrl(patterns, url);
  return origins.filter(
    (origin) => !SAMPLE_PATHS.every((path) => covers(bare(origin).replace('*', 'any') + path)),
  );
}

export async function exclude(internals: Internals, origins: string[]): Promise<void> {
  if (origins.length === 0) return;
  const prev = await readKey<string>(internals.sync, KEY);
  const value = [...(prev ? [prev] : []), ...origins.map((it) => `${bare(it)}/*`)].join('\n');
  await internals.sync.set({ [KEY]: value });
  await internals.publish('systemConfigChange', { key: 'blacklist', value, prev });
}
