import assert from 'node:assert/strict';
import { bytesBeforeTree, MOST_BYTES } from './bench/code-size.ts';

describe('the built code', () => {
  it('is at most 60 KB before the tree shows', () => {
    assert.ok(bytesBeforeTree() <= MOST_BYTES, `It is ${bytesBeforeTree()} bytes.`);
  });
});
