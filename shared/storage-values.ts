import { BridgeError, Code } from './protocol/errors.ts';
import type { KeyChange } from './protocol/manager-messages.ts';

/** A script's GM values. A map, because `__proto__` is a key like any other. */
export type Values = Map<string, unknown>;

export function formatValues(values: Values): string {
  return JSON.stringify(Object.fromEntries(values), null, 2);
}

export function parseValues(text: string): Values {
  let parsed: unknown;
  try {
    parsed = JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch (error) {
    throw new BridgeError(Code.invalid, `The storage is not valid JSON: ${String(error)}`);
  }
  if (!isRecord(parsed)) {
    throw new BridgeError(Code.invalid, 'The storage must be a JSON object, such as {"key": 1}.');
  }
  return new Map(Object.entries(parsed));
}

/** Equal as JSON. Managers reorder an object's keys, so their order does not count. */
export function sameValue(a: unknown, b: unknown): boolean {
  return a === b || canonicalJson(a) === canonicalJson(b);
}

/** One text for all values that are the same. */
export const canonicalJson = (value: unknown): string => JSON.stringify(value, sortKeys);

export function diffValues(before: Values, after: Values): KeyChange[] {
  return [...new Set([...before.keys(), ...after.keys()])]
    .map((key) => ({ key, before: before.get(key), after: after.get(key) }))
    .filter((change) => !sameValue(change.before, change.after));
}

/** Whether the key has gone elsewhere than the change takes it. */
export function isContested(current: Values, { key, before, after }: KeyChange): boolean {
  return !sameValue(current.get(key), before) && !sameValue(current.get(key), after);
}

/** The changes still to be made to `current`. Throws a conflict if a key has moved elsewhere. */
export function outstandingChanges(current: Values, changes: KeyChange[]): KeyChange[] {
  const outstanding = changes.filter(({ key, after }) => !sameValue(current.get(key), after));
  const keys = outstanding.filter((change) => isContested(current, change)).map(({ key }) => key);
  if (keys.length > 0) {
    const names = keys.map((key) => JSON.stringify(key)).join(', ');
    throw new BridgeError(Code.conflict, `${names} also changed in the manager.`, keys);
  }
  return outstanding;
}

export function applyChanges(values: Values, changes: KeyChange[]): Values {
  const result = new Map(values);
  for (const { key, after } of changes) {
    if (after === undefined) result.delete(key);
    else result.set(key, after);
  }
  return result;
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function sortKeys(_key: string, value: unknown): unknown {
  if (!isRecord(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}
