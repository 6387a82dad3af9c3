import assert from 'node:assert/strict';
import * as v from 'valibot';
import { openVersioned } from './versioned.ts';

const open = (stored) =>
  openVersioned(stored, { what: 'The list', format: 1, schema: v.object({ count: v.number() }) });

describe('openVersioned', () => {
  it('opens nothing, and its own format', () => {
    assert.equal(open(undefined), undefined);
    assert.deepEqual(open({ format: 1, count: 2 }), { count: 2 });
  });

  it('refuses a newer format even if it would fit', () => {
    assert.throws(() => open({ format: 2, count: 2 }), /The list was written by a newer.*format 2/);
  });

  it('refuses damaged data', () => {
    for (const stored of [null, 'text', { count: 2 }, { format: 1, count: '2' }]) {
      assert.throws(() => open(stored), /The list is damaged/);
    }
  });
});
