import assert from 'node:assert/strict';
import * as fs from 'node:fs/promises';
import { join } from 'node:path';
import { tempFolder } from '../../test/support/temp-folder.ts';
import { digest, Folder } from '../disk/folder.ts';
import { retryWhileHeld } from './held.ts';

const failure = (code: string) => Object.assign(new Error(code), { code });

describe('a file that another program holds', () => {
  for (const [platform, code, expected] of [
    ['win32', 'EPERM', 3],
    ['win32', 'ENOENT', 1],
    ['darwin', 'EPERM', 1],
    ['linux', 'EPERM', 1],
  ] as const) {
    it(`on ${platform} fails with ${code} at try ${expected}`, async () => {
      let tries = 0;
      const rename = () => (tries++, Promise.reject(failure(code)));
      await assert.rejects(retryWhileHeld(rename, platform, [0, 0]), { code });
      assert.equal(tries, expected);
    });
  }

  for (const [left, expected] of [
    ['old', 'ours'],
    ['theirs', 'theirs'],
  ]) {
    it(`on win32 ends as "${expected}" if that program leaves "${left}"`, async () => {
      const root = tempFolder({ a: 'old' });
      let tries = 0;
      const rename: typeof fs.rename = async (from, to) => {
        if (tries++ > 0) return fs.rename(from, to);
        await fs.writeFile(to, left);
        throw failure('EPERM');
      };
      const folder = new Folder(root, false, { ...fs, rename }, 'win32');
      const writing = folder.write('a', 'ours', digest('old'));
      await (left === 'old' ? writing : assert.rejects(writing, /changed on disk/));
      assert.equal(await fs.readFile(join(root, 'a'), 'utf8'), expected);
    });
  }
});
