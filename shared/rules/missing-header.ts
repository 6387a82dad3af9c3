import { lineEndOf } from '../userscript/header-edits.ts';
import { replaceWith, type Finding, type Rule, type Subject } from './rule.ts';

const FORMS = {
  script: {
    word: 'UserScript',
    close: '// ==/UserScript==',
    lines: ['// ==UserScript==', '// @name   New script', '// @match  https://example.com/*'],
  },
  style: {
    word: 'UserStyle',
    close: '==/UserStyle== */',
    lines: ['/* ==UserStyle==', '@name       New style', '@namespace  local', '@version    1.0.0'],
  },
};
type Form = (typeof FORMS)['script'];

export const missingHeader: Rule = (subject) => {
  const { source, language, header } = subject;
  const form = language === 'css' ? FORMS.style : FORMS.script;
  if (!header) return [absent(source, form)];
  if (!header.close) {
    const at = header.entries.at(-1)?.lineSpan.end ?? header.open.end;
    const text = lineEndOf(source) + form.close.replace(' */', '');
    return [
      {
        severity: 'error',
        message: `The header is not closed. End it with "==/${form.word}==".`,
        span: header.open,
        fix: { title: 'Close the header', edits: [{ start: at, end: at, text }] },
      },
    ];
  }
  return language === 'css' ? [] : misspeltMarkers(subject);
};

function absent(source: string, { word, lines, close }: Form): Finding {
  const start = source.startsWith('\uFEFF') ? 1 : 0;
  const text = [...lines, close, '', ''].join(lineEndOf(source));
  return {
    severity: 'error',
    message: `The file has no "==${word}==" header, so no manager will install it.`,
    span: { start, end: source.slice(0, 80).search(/[\r\n]|$/) },
    fix: { title: 'Add a header', edits: [{ start, end: start, text }] },
  };
}

function misspeltMarkers({ source, header, dialect }: Subject): Finding[] {
  const markers = [
    [header?.open, '==UserScript=='],
    [header?.close, '==/UserScript=='],
  ] as const;
  return markers.flatMap(([marker, right]): Finding[] => {
    if (!marker) return [];
    const lineStart =
      Math.max(...['\n', '\r'].map((end) => source.lastIndexOf(end, marker.start))) + 1;
    const start = Math.max(lineStart, source.startsWith('\uFEFF') ? 1 : 0);
    const [span, wanted] =
      dialect.lines === 'exact' ? [{ start, end: marker.end }, `// ${right}`] : [marker, right];
    if (source.slice(span.start, span.end) === wanted) return [];
    const message = `${dialect.name} finds the header only if this is exactly "${wanted}".`;
    return [{ severity: 'error', message, span, fix: replaceWith(span, wanted) }];
  });
}
