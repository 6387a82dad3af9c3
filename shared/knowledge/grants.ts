import { otherNames, type ApiName } from './apis.ts';
import { knows, type Dialect } from './dialects.ts';

/** The `@grant` values of which any one gives this name, its own first. Empty if it needs none. */
export function grantsGiving(wanted: ApiName, dialect: Dialect): string[] {
  if (wanted.api.needsNoGrant || wanted.name === 'unsafeWindow') return [];
  const both =
    dialect.grantGivesBoth === 'same-capitals' ? !wanted.api.member : dialect.grantGivesBoth;
  const others = both ? otherNames(wanted).filter((it) => knows(dialect, it)) : [];
  return [wanted, ...others].map(({ name }) => name);
}

export function isGranted(wanted: ApiName, grants: string[], dialect: Dialect): boolean {
  if (wanted.api.needsNoGrant) return true;
  const cancelled = dialect.noneCancelsGrants && grants.includes('none');
  if (wanted.name === 'unsafeWindow') return !cancelled || Boolean(dialect.alwaysUnsafeWindow);
  return !cancelled && grantsGiving(wanted, dialect).some((name) => grants.includes(name));
}
