import assert from 'node:assert/strict';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readText } from './read-text.ts';

const TEXT = '// @name Grüße 日本語 🐒\r\nrun();\nend();';
const utf16 = (text) => Buffer.from(text, 'utf16le');

describe('readText', () => {
  let dir;
  before(async () => (dir = await mkdtemp(join(tmpdir(), 'read-text-'))));
  after(() => rm(dir, { recursive: true }));

  async function read(bytes) {
    await writeFile(join(dir, 'a.user.js'), bytes);
    return readText(join(dir, 'a.user.js'));
  }

  for (const [form, text] of Object.entries({
    'mixed line ends': TEXT,
    'a BOM': `\uFEFF${TEXT}`,
    'a zero byte in a string': `${TEXT} "\0"`,
    'nothing in it': '',
  })) {
    it(`keeps UTF-8 with ${form}`, async () => assert.equal(await read(text), text));
  }

  for (const [form, bytes] of Object.entries({
    'UTF-16LE': utf16(`\uFEFF${TEXT}`),
    'UTF-16BE': utf16(`\uFEFF${TEXT}`).swap16(),
    'UTF-16LE with no BOM': utf16(TEXT),
    'UTF-16BE with no BOM': utf16(TEXT).swap16(),
  })) {
    it(`reads ${form}`, async () => assert.equal(await read(bytes), TEXT));
  }

  it('reads UTF-16 with no BOM whose text is mostly not ASCII', async () => {
    const text = `// ${'一最'.repeat(500)}`;
    assert.equal(await read(utf16(text)), text);
  });

  for (const [form, bytes, message] of [
    [
      'a code page',
      Buffer.from('a\r\nGrüße', 'latin1'),
      /a\.user\.js: Line 2 is not UTF-8.*Save it as UTF-8/,
    ],
    ['UTF-32', Buffer.from('fffe000061000000', 'hex'), /UTF-32/],
    ['UTF-32 with no BOM', Buffer.from('6100000062000000', 'hex'), /another encoding/],
    ['UTF-16 that is cut short', utf16(`\uFEFF${TEXT}`).subarray(0, -1), /damaged/],
  ]) {
    it(`refuses ${form}`, () => assert.rejects(read(bytes), message));
  }
});
