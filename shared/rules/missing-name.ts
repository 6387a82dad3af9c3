import { addLines } from '../userscript/header-edits.ts';
import type { Finding, Rule } from './rule.ts';

const PLACEHOLDERS: Record<string, string> = {
  name: 'Untitled',
  namespace: 'local',
  version: '1.0.0',
};

/** `@name`, and the other keys without which the manager refuses the file. */
export const missingName: Rule = ({ source, header, dialect }) => {
  if (!header?.close) return [];
  return dialect.requiredKeys.flatMap((key): Finding[] => {
    const lines = header.entries.filter(({ known }) => known?.name === key);
    if (lines.some(({ value }) => value)) return [];
    const value = PLACEHOLDERS[key] ?? '';
    const [empty] = lines;
    const edit = empty
      ? { start: empty.keySpan.end, end: empty.lineSpan.end, text: ` ${value}` }
      : addLines(source, header, key, [value]);
    return [
      {
        severity: 'error',
        message: `The header has no @${key}.`,
        span: empty?.keySpan ?? header.open,
        fix: { title: `Add @${key}`, edits: [edit] },
      },
    ];
  });
};
