import type { Language } from './header-problem.ts';

/** Offsets into the source in UTF-16 units, counting a BOM; `end` is exclusive. */
export interface Span {
  start: number;
  end: number;
}

export interface HeaderEntry {
  /** As written, without the `@` and the locale. */
  key: string;
  /** `de` in `@name:de`. */
  locale?: string;
  value: string;
  /** Without the line end. */
  lineSpan: Span;
  /** From the `@` to the end of the locale. */
  keySpan: Span;
  /** Empty, at the end of the key, when there is no value. */
  valueSpan: Span;
}

export interface Header {
  entries: HeaderEntry[];
  open: Span;
  /** Undefined for an unclosed header, whose entries end where its comment does. */
  close?: Span;
}

const SYNTAX = {
  js: {
    open: /^([^\S\r\n]*\/\/+[^\S\r\n]*)==UserScript==/im,
    close: /^([^\S\r\n]*\/\/+[^\S\r\n]*)==\/UserScript==/gim,
    entry: /^(\s*\/\/+\s*)@([^\s:]+)(?::(\S*))?/,
    commentEnd: /^[^\S\r\n]*[^\s/]/gm,
  },
  css: {
    open: /(\/\*[\s!]*)==UserStyle==/i,
    close: /==\/UserStyle==/gi,
    entry: /^([\s*]*)@([^\s:]+)(?::(\S*))?/,
    commentEnd: /\*\//g,
  },
};

/**
 * Reads the first header of a script or a style; undefined if there is none. It accepts every form
 * that some manager accepts, and passes over lines that are not entries. A value is one line long.
 */
export function parseHeader(source: string, language: Language = 'js'): Header | undefined {
  const syntax = SYNTAX[language];
  const open = markerSpan(syntax.open.exec(source));
  if (!open) return undefined;
  const close = markerSpan(searchFrom(syntax.close, source, open.end));
  const end = close?.start ?? searchFrom(syntax.commentEnd, source, open.end)?.index;

  const entries: HeaderEntry[] = [];
  for (const line of source.slice(open.end, end).matchAll(/[^\r\n]+/g)) {
    const entry = parseEntry(line[0], open.end + line.index, syntax.entry);
    if (entry) entries.push(entry);
  }
  return { entries, open, close };
}

/** The values of a key, in order, without its localised forms and its empty lines. */
export function headerValues(header: Header | undefined, key: string): string[] {
  return (header?.entries ?? [])
    .filter((entry) => entry.key === key && !entry.locale && entry.value)
    .map(({ value }) => value);
}

/** The entry that stands for a key such as `name`: the plain one, or else the first localised. */
export function mainEntry(header: Header | undefined, key: string): HeaderEntry | undefined {
  const entries = header?.entries.filter((entry) => entry.key === key && entry.value);
  return entries?.find(({ locale }) => !locale) ?? entries?.[0];
}

export function parseEntry(line: string, start: number, pattern: RegExp): HeaderEntry | undefined {
  const [whole, lead, key, locale] = pattern.exec(line) ?? [];
  if (whole === undefined || lead === undefined || key === undefined) return undefined;
  const value = line.slice(whole.length).trim();
  const valueEnd = start + line.trimEnd().length;
  return {
    key,
    locale: locale || undefined,
    value,
    lineSpan: { start, end: start + line.length },
    keySpan: { start: start + lead.length, end: start + whole.length },
    valueSpan: { start: valueEnd - value.length, end: valueEnd },
  };
}

function searchFrom(pattern: RegExp, source: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(source);
}

function markerSpan(found: RegExpExecArray | null): Span | undefined {
  if (!found) return undefined;
  const start = found.index + (found[1]?.length ?? 0);
  return { start, end: found.index + found[0].length };
}
