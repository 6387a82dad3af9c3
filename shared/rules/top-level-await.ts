import { addLines } from '../userscript/header-edits.ts';
import { entriesOf } from '../userscript/read-header.ts';
import type { Rule } from './rule.ts';

export const topLevelAwait: Rule = ({ source, language, header, dialect, code }) => {
  // TypeScript is compiled into a function.
  if (!header || language !== 'js' || dialect.topLevelAwait === 'always') return [];
  const byKey = dialect.topLevelAwait === 'by-key';
  const span = code()?.topLevelAwait;
  if (!span || (byKey && entriesOf(header, 'top-level-await').length > 0)) return [];
  const advice = byKey ? 'Add @top-level-await.' : 'Move it into an async function.';
  const edits = [addLines(source, header, 'top-level-await', [''])];
  return [
    {
      severity: 'warning',
      message: `${dialect.name} will not run a script with "await" outside a function. ${advice}`,
      span,
      fix: byKey ? { title: 'Add @top-level-await', edits } : undefined,
    },
  ];
};
