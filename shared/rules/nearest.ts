import { distance } from 'fastest-levenshtein';

const bare = (word: string): string => word.toLowerCase().replace(/[-_]/g, '');
const sorted = (word: string): string => [...word].sort().join('');

/** The candidate that `word` is most likely a slip for, if any is close enough. */
export function nearest(word: string, candidates: string[]): string | undefined {
  const written = bare(word);
  const allowed = written.length < 4 ? 0 : written.length < 8 ? 1 : 2;
  const slips = (candidate: string): number => {
    const meant = bare(candidate);
    if (Math.abs(meant.length - written.length) > 2) return Infinity;
    const count = distance(written, meant);
    const swapped = count === 2 && sorted(written) === sorted(meant);
    return swapped || written === `${meant}es` ? 1 : count;
  };
  return candidates
    .map((candidate) => ({ candidate, count: slips(candidate) }))
    .filter(({ count }) => count <= allowed)
    .sort((a, b) => a.count - b.count)[0]?.candidate;
}
