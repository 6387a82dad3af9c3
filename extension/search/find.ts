// Runs on the worker's thread: a regular expression may take any time.
import { normalised } from '../../shared/text.ts';
import { embeddedSource } from '../../shared/typescript/embedded.ts';

export interface Pattern {
  text: string;
  matchCase?: boolean;
  regex?: boolean;
}

interface Place {
  line: number;
  character: number;
}

export interface Match {
  start: Place;
  end: Place;
  /** The match in its line, cut short on both sides. */
  preview: string;
  highlight: [number, number];
}

export interface Searched {
  text: string;
  /** A source as the manager stores it, which may hold TypeScript. */
  stored?: boolean;
}

export const MAX_IN_FILE = 200;
const BEFORE = 24;
const PREVIEW = 160;

/** Throws a SyntaxError for a malformed expression. */
export function toRegExp({ text, matchCase, regex }: Pattern): RegExp {
  const source = regex ? text : text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  const unicode = regex && /\\[pPu]\{/.test(text);
  return new RegExp(source, `gm${matchCase ? '' : 'i'}${unicode ? 'u' : ''}`);
}

/** The matches of each file, up to `MAX_IN_FILE`. */
export function findMatches(pattern: Pattern, files: Searched[]): Match[][] {
  const regex = toRegExp(pattern);
  return files.map(({ text, stored }) => {
    const shown = (stored ? embeddedSource(text) : undefined) ?? text;
    return matchesIn(normalised(shown), regex);
  });
}

function matchesIn(text: string, regex: RegExp): Match[] {
  const placeOf = placeFinder(text);
  const matches: Match[] = [];
  for (const { 0: found, index } of text.matchAll(regex)) {
    if (found === '') continue;
    const start = placeOf(index);
    const lead = text.slice(index - Math.min(start.character, BEFORE), index).trimStart();
    const before = start.character > BEFORE && lead.length === BEFORE ? `…${lead}` : lead;
    const [rest = ''] = text.slice(index, index + PREVIEW).split('\n', 1);
    const highlight: Match['highlight'] = [
      before.length,
      before.length + Math.min(found.length, rest.length),
    ];
    matches.push({ start, end: placeOf(index + found.length), preview: before + rest, highlight });
    if (matches.length === MAX_IN_FILE) break;
  }
  return matches;
}

/** For offsets that never go back, so that a text is walked once. */
function placeFinder(text: string): (offset: number) => Place {
  let [line, lineStart, lineEnd] = [0, 0, text.indexOf('\n')];
  return (offset) => {
    while (lineEnd >= 0 && lineEnd < offset) {
      [line, lineStart, lineEnd] = [line + 1, lineEnd + 1, text.indexOf('\n', lineEnd + 1)];
    }
    return { line, character: offset - lineStart };
  };
}
