import assert from 'node:assert/strict';
import { checkScriptCount, checkSize, MAX_BYTES } from './limits.ts';

describe('limits', () => {
  it('count bytes, not characters', () => {
    const full = 'é'.repeat(MAX_BYTES.source / 2);
    checkSize('source', full);
    checkSize('storage', `${full}x`);
    assert.throws(() => checkSize('source', `${full}x`), { number: 413, message: /32 MB/ });
  });

  it('allow 10,000 scripts', () => {
    checkScriptCount(10_000);
    assert.throws(() => checkScriptCount(10_001), { number: 413, message: /10,000/ });
  });
});
