import assert from 'node:assert/strict';
import fc from 'fast-check';
import { externalPath, isPath, parsePath, sourcePath, storagePath } from './paths.ts';

describe('paths', () => {
  it('parse back to their parts', () => {
    assert.deepEqual(parsePath(sourcePath('7')), { id: '7', part: 'source' });
    assert.deepEqual(parsePath(storagePath('7')), { id: '7', part: 'storage' });
    fc.assert(
      fc.property(fc.string({ unit: 'binary', minLength: 1 }), (url) => {
        assert.deepEqual(parsePath(externalPath('7', url)), { id: '7', part: 'external', url });
      }),
    );
  });

  it('are refused in any other form', () => {
    const paths = [
      '',
      '7',
      '/source',
      '7/code',
      '7/source/',
      '7/external/',
      '7/external/%',
      '7/external/a/b',
    ];
    assert.deepEqual(paths.filter(isPath), []);
    assert.throws(() => parsePath('7'), { number: 400, message: /"7" is not/ });
  });
});
