// A /regular expression/ in a pattern runs as it would in the manager, and may take any time.
// In the editor, call these through the worker of extension/language/, which is stopped when it hangs.
import { dialectOf, knows } from '../knowledge/dialects.ts';
import { keyNamed } from '../knowledge/keys.ts';
import type { Patterns } from '../protocol/manager-messages.ts';
import { matcherOf } from './matchers.ts';
import { PATTERN_KEYS } from './pattern-keys.ts';

export interface Verdict {
  runs: boolean;
  reason: 'fits' | 'excluded' | 'nothing-fits' | 'no-patterns' | 'not-a-page';
  /** The pattern that decides it. */
  by?: { key: string; pattern: string };
}

/** Whether a manager runs a script with these patterns at an address, and why. */
export function verdictFor(patterns: Patterns, address: string, kind: string | undefined): Verdict {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (!url || !/^(https?|file|ftp):$/.test(url.protocol))
    return { runs: false, reason: 'not-a-page' };
  const dialect = dialectOf(kind);
  const matcher = matcherOf(dialect);
  const lines = Object.entries(PATTERN_KEYS)
    .filter(([, key]) => knows(dialect, keyNamed(key, dialect) ?? { managers: [] }))
    .flatMap(([list, key]) =>
      patterns[list as keyof Patterns].map((pattern) => ({ key, pattern })),
    );
  const fitting = lines.filter(({ key, pattern }) =>
    key.endsWith('match') ? matcher.fitsMatch(pattern, url) : matcher.fitsInclude(pattern, url),
  );
  const unlimited = patterns.match.length + patterns.include.length === 0;
  const wanted = unlimited
    ? matcher.runsUnmatched
    : fitting.some(({ key }) => !key.startsWith('exclude'));
  const [by] = fitting;
  if (!wanted || !by) return { runs: wanted, reason: unlimited ? 'no-patterns' : 'nothing-fits' };
  const runs = !by.key.startsWith('exclude');
  return { runs, reason: runs ? 'fits' : 'excluded', by };
}

/** `matchesUrl` by the rules of one kind of manager. */
export function managerMatchesUrl(
  patterns: Patterns,
  address: string,
  kind: string | undefined,
): boolean {
  return verdictFor(patterns, address, kind).runs;
}
