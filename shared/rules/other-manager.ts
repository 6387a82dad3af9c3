import { API_NAMES, otherNames } from '../knowledge/apis.ts';
import { knows, managerNames, type Dialect, type Kind } from '../knowledge/dialects.ts';
import type { Span } from '../userscript/header.ts';
import { valuesOf, type ReadEntry } from '../userscript/read-header.ts';
import { firstOfEach } from './code/facts.ts';
import { replaceWith, type Finding, type Rule } from './rule.ts';

/** A key, a value or a function that this manager lacks and another has. */
export const otherManager: Rule = ({ header, dialect, code }) => {
  const inHeader = (header?.entries ?? []).flatMap((entry) => checkEntry(entry, dialect) ?? []);
  // A required file may supply the function.
  const certain = !dialect.borrowsFrom && valuesOf(header, 'require').length === 0;
  const lacking = code()?.uses.filter((use) => !use.guarded && !knows(dialect, use.named));
  const inCode = firstOfEach(lacking ?? []).map(({ named, span }): Finding => {
    const own = otherNames(named).find((it) => knows(dialect, it));
    return {
      ...lacks(dialect, named.name, named.managers, span),
      severity: certain ? 'warning' : 'hint',
      // From `GM_x` to `GM.x` is not a fix: the result becomes a promise.
      fix:
        own && named.name.startsWith('GM.') && own.name.startsWith('GM.')
          ? replaceWith(span, own.name)
          : undefined,
    };
  });
  return [...inHeader, ...inCode];
};

function checkEntry(entry: ReadEntry, dialect: Dialect): Finding | undefined {
  const { known, key, value, keySpan, valueSpan } = entry;
  if (!known || known.descriptive) return undefined;
  if (!knows(dialect, known)) return lacks(dialect, `@${key}`, known.managers, keySpan);
  const choice =
    known.name === 'grant' ? API_NAMES.get(value) : known.values?.find((it) => it.name === value);
  if (!choice || knows(dialect, choice)) return undefined;
  return lacks(dialect, value, choice.managers, valueSpan);
}

function lacks(dialect: Dialect, what: string, managers: readonly Kind[], span: Span): Finding {
  const message = `${dialect.name} has no ${what}. It is for ${managerNames(managers)}.`;
  return { severity: 'hint', message, span };
}
