export type Language = 'js' | 'css';

const MARKERS = {
  js: { open: '==UserScript==', close: '==/UserScript==', example: '// ==UserScript==' },
  css: { open: '==UserStyle==', close: '==/UserStyle==', example: '/* ==UserStyle==' },
};

/**
 * Why no manager should store this text, if there is such a reason. Lenient on purpose: a
 * manager's own parser has the last word on everything else.
 */
export function headerProblem(source: string, language: Language): string | undefined {
  const { open, close, example } = MARKERS[language];
  if (source.trim() === '') return 'The file is empty. To remove a script, delete it instead.';
  const start = source.search(new RegExp(open, 'i'));
  if (start < 0) return `The file has no header. Add one that starts with "${example}".`;
  if (!new RegExp(close, 'i').test(source.slice(start))) {
    return `The header is not closed. End it with "${close}".`;
  }
  return undefined;
}
