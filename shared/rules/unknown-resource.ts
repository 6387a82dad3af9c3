import { resourceNames } from '../userscript/read-header.ts';
import { nearest } from './nearest.ts';
import { replaceWith, type Finding, type Rule } from './rule.ts';

export const unknownResource: Rule = ({ source, header, code }) => {
  const names = resourceNames(header);
  return (code()?.uses ?? []).flatMap(({ named, argument }): Finding[] => {
    if (named.api.takes !== 'resource' || !argument?.whole) return [];
    const { text, span } = argument;
    if (names.includes(text)) return [];
    const meant = nearest(text, names);
    const inner = { start: span.start + 1, end: span.end - 1 };
    const fixable =
      meant && source.slice(inner.start, inner.end) === text && !/['"`\\]/.test(meant);
    return [
      {
        severity: 'warning',
        message: `No @resource is named "${text}".${meant ? ` Did you mean "${meant}"?` : ''}`,
        span,
        fix: fixable ? replaceWith(inner, meant) : undefined,
      },
    ];
  });
};
