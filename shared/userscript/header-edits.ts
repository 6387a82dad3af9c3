import type { HeaderEntry, Span } from './header.ts';
import { entriesOf, type ReadHeader } from './read-header.ts';

/** Replaces a span of the source. The edits of one fix never overlap. */
export interface Edit extends Span {
  text: string;
}

export function applyEdits(source: string, edits: Edit[]): string {
  return edits
    .toSorted((a, b) => b.start - a.start)
    .reduce((text, edit) => text.slice(0, edit.start) + edit.text + text.slice(edit.end), source);
}

export const lineEndOf = (source: string): string => /\r\n?|\n/.exec(source)?.[0] ?? '\n';

/** Adds a line for each value after the key's last one, or else at the end of the header. */
export function addLines(source: string, header: ReadHeader, key: string, values: string[]): Edit {
  const usable = header.entries.filter(({ known, ignored }) => known && !ignored);
  const sibling = entriesOf(header, key).at(-1);
  // A style's `@var` may run over many lines, so nothing goes after it.
  const last = usable.filter(({ known }) => !['var', 'advanced'].includes(known?.name ?? ''));
  const anchor = sibling ?? last.at(-1);
  const model = [sibling, ...usable].find((entry) => entry?.value);
  const isStyle = /style/i.test(source.slice(header.open.start, header.open.end));
  const lines = values.map(
    (value) =>
      (model ? alignedLike(source, model, key) : `${isStyle ? '' : '// '}@${key} `) + value,
  );
  const at = anchor?.lineSpan.end ?? header.open.end;
  const text = lines.map((line) => lineEndOf(source) + line.trimEnd()).join('');
  return { start: at, end: at, text };
}

/** Adds the grants that are not there yet, and drops `@grant none`. */
export function addGrants(source: string, header: ReadHeader, names: string[]): Edit[] {
  const grants = entriesOf(header, 'grant');
  const missing = names.filter((name) => !grants.some(({ value }) => value === name));
  const [none, ...moreNones] = grants.filter(({ value }) => value === 'none');
  if (!none) return missing.length > 0 ? [addLines(source, header, 'grant', missing)] : [];
  const lead = source.slice(none.lineSpan.start, none.valueSpan.start);
  const replaced = { ...none.valueSpan, text: missing.join(lineEndOf(source) + lead) };
  return [
    missing.length > 0 ? replaced : removeLine(source, none),
    ...moreNones.map((entry) => removeLine(source, entry)),
  ];
}

export function removeLine(source: string, { lineSpan }: HeaderEntry): Edit {
  const lineEnd = source.startsWith('\r\n', lineSpan.end) ? 2 : 1;
  return { start: lineSpan.start, end: Math.min(lineSpan.end + lineEnd, source.length), text: '' };
}

/** The start of a line for `key`, up to the column in which the model has its value. */
function alignedLike(source: string, model: HeaderEntry, key: string): string {
  const lead = source.slice(model.lineSpan.start, model.keySpan.start);
  const gap = source.slice(model.keySpan.end, model.valueSpan.start);
  if (gap === ' ' || gap.includes('\t')) return `${lead}@${key}${gap}`;
  return lead + `@${key} `.padEnd(model.valueSpan.start - model.keySpan.start);
}
