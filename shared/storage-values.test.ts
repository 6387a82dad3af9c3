import assert from 'node:assert/strict';
import fc from 'fast-check';
import {
  applyChanges,
  diffValues,
  formatValues,
  outstandingChanges,
  parseValues,
  sameValue,
} from './storage-values.ts';

const anyValues = fc
  .array(fc.tuple(fc.constantFrom('a', 'b', '', '1', '__proto__', 'toJSON'), fc.json()))
  .map((entries) => new Map(entries.map(([key, json]) => [key, JSON.parse(json)])));

describe('storage values', () => {
  it('come back from their text', () => {
    fc.assert(
      fc.property(anyValues, (values) => {
        assert.deepEqual(diffValues(values, parseValues(formatValues(values))), []);
      }),
    );
    assert.equal(formatValues(new Map()), '{}');
    assert.deepEqual(parseValues('\uFEFF{"__proto__": 1}'), new Map([['__proto__', 1]]));
  });

  it('must be a JSON object', () => {
    for (const text of ['', '{"a": 1,}', '[]', 'null', '3']) {
      assert.throws(() => parseValues(text), { number: 400 });
    }
  });

  it('compare without the order of keys, but with that of items', () => {
    assert.equal(sameValue({ a: { x: 1, y: 2 } }, { a: { y: 2, x: 1 } }), true);
    assert.equal(sameValue([1, 2], [2, 1]), false);
    assert.equal(sameValue(null, undefined), false);
  });

  it('are carried from one state to another by their difference, once', () => {
    fc.assert(
      fc.property(anyValues, anyValues, (before, after) => {
        const changes = diffValues(before, after);
        const result = applyChanges(before, outstandingChanges(before, changes));
        assert.deepEqual(diffValues(result, after), []);
        assert.deepEqual(outstandingChanges(result, changes), []);
      }),
    );
  });

  it('conflict on each key that was changed, added or deleted on both sides', () => {
    const base = parseValues('{"a": 1, "c": 1, "d": 1}');
    const changes = diffValues(base, parseValues('{"a": 2, "b": 2, "d": 2}'));
    const current = parseValues('{"a": 3, "b": 3, "c": 3, "d": 1, "e": 3}');
    assert.throws(() => outstandingChanges(current, changes), {
      number: 409,
      keys: ['a', 'c', 'b'],
    });
  });
});
