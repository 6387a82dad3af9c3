import type { Patterns } from '../protocol/manager-messages.ts';

/** The header key of each list. Those that exclude come first, since they win. */
export const PATTERN_KEYS = {
  exclude: 'exclude',
  excludeMatch: 'exclude-match',
  match: 'match',
  include: 'include',
} as const satisfies Record<keyof Patterns, string>;
