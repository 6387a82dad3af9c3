import { API_NAMES } from '../knowledge/apis.ts';
import { knows, type Dialect } from '../knowledge/dialects.ts';
import type { KeyValue } from '../knowledge/keys.ts';
import { firstWord, type ReadEntry } from '../userscript/read-header.ts';
import { nearest } from './nearest.ts';
import { replaceWith, type Finding, type Rule } from './rule.ts';

export const misspeltValue: Rule = ({ header, dialect }) =>
  (header?.entries ?? []).flatMap((entry) => {
    const { known, value, ignored } = entry;
    if (!known || !value || ignored) return [];
    if (known.name === 'grant') return checkGrant(entry);
    return known.values && knows(dialect, known) ? checkChoice(entry, known.values, dialect) : [];
  });

/** Managers keep adding functions, so a grant that is like no known one is only a hint. */
function checkGrant({ value, valueSpan: span }: ReadEntry): Finding[] {
  if (value === 'none' || API_NAMES.has(value)) return [];
  const words = value.split(/[\s,;]+/).filter(Boolean);
  const meant = nearest(words[0] ?? '', ['none', ...API_NAMES.keys()]);
  if (!meant) {
    return [{ severity: 'hint', message: `"${value}" is not a known grant.`, span }];
  }
  if (words.filter((word) => API_NAMES.has(word)).length > 1) {
    return [{ severity: 'warning', message: 'Each grant needs a @grant line of its own.', span }];
  }
  const message = `"${value}" is not a grant. Did you mean ${meant}?`;
  return [{ severity: 'warning', message, span, fix: replaceWith(span, meant) }];
}

function checkChoice(entry: ReadEntry, choices: KeyValue[], dialect: Dialect): Finding[] {
  const word = firstWord(entry.value);
  if (choices.some(({ name }) => name === word)) return [];
  const names = choices.filter((choice) => knows(dialect, choice)).map(({ name }) => name);
  const meant =
    choices.find(({ mistakes }) => mistakes?.includes(word.toLowerCase()))?.name ??
    nearest(word, names) ??
    names.find((name) => name.endsWith(`-${word}`));
  const span = { start: entry.valueSpan.start, end: entry.valueSpan.start + word.length };
  const advice = meant ? `Did you mean ${meant}?` : `Use one of: ${names.join(', ')}.`;
  const message = `"${word}" is not a value of @${entry.key}. ${advice}`;
  return [
    { severity: 'warning', message, span, fix: meant ? replaceWith(span, meant) : undefined },
  ];
}
