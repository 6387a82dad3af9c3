import assert from 'node:assert/strict';
import { mkdir, mkdtemp, rm, symlink, truncate, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { toWireError } from '../../shared/protocol/errors.ts';
import { kitClient } from '../../test/support/kit-client.ts';
import { MemoryStore, userscript } from '../../test/support/memory-store.ts';
import { importScripts } from './import-scripts.ts';

describe('importScripts', () => {
  let dir, store;
  beforeEach(async () => {
    dir = await mkdtemp(join(tmpdir(), 'import-'));
    store = new MemoryStore();
  });
  afterEach(() => rm(dir, { recursive: true }));

  async function run(files = {}, from = dir) {
    for (const [name, content] of Object.entries(files)) {
      await mkdir(dirname(join(dir, name)), { recursive: true });
      await writeFile(join(dir, name), content);
    }
    const lines = [];
    const { request } = kitClient(store);
    await importScripts(
      from,
      (action, params) => request(action, params).catch((error) => ({ error: toWireError(error) })),
      (line) => lines.push(line),
    );
    return lines;
  }
  const sources = async () =>
    Promise.all((await store.list()).map(({ id }) => store.readSource(id)));

  it('takes any letter case, subfolders and UTF-16, and keeps the text', async () => {
    const windows = `\uFEFF${userscript('A').replaceAll('\n', '\r\n')}`;
    await symlink(dir, join(dir, 'loop'), 'junction');
    const lines = await run({
      'A.USER.JS': windows,
      'b.user.js/deep/c.user.js': Buffer.from(userscript('Ç'), 'utf16le'),
      'library.js': userscript('Not this'),
    });
    assert.deepEqual(await sources(), [windows, userscript('Ç')]);
    assert.deepEqual(lines, ['Imported 2 scripts, skipped 0.']);
  });

  it('names each file that it skips, with the reason, and goes on', async () => {
    await writeFile(join(dir, 'e.user.js'), '');
    await truncate(join(dir, 'e.user.js'), 70 * 1024 * 1024);
    const lines = await run({
      'a.user.js': '',
      'b.user.js': 'run();',
      'c.user.js': Buffer.from(userscript('Ç'), 'latin1'),
      'd.user.css': '',
      'f.user.js': userscript('F'),
    });
    assert.match(
      lines.join('\n'),
      /^Skipped a.*empty.*\nSkipped b.*no header.*\nSkipped c.*not UTF-8.*\nSkipped d.*styles.*\nSkipped e.*32 MB.*\nImported 1 script, skipped 5\.$/,
    );
  });

  it('adds and overwrites nothing the second time', async () => {
    await run({ 'a.user.js': userscript('A\x1b[2J') });
    await store.writeSource('s1', userscript('A\x1b[2J', 'edited();'));
    const [line] = await run();
    assert.match(line, /^Skipped a\.user\.js: .*"A\uFFFD\[2J" already/);
    assert.deepEqual(await sources(), [userscript('A\x1b[2J', 'edited();')]);
  });

  it('says so when the folder is empty, missing or a file', async () => {
    assert.match((await run())[0], /no \*\.user\.js files/);
    await assert.rejects(run({}, join(dir, 'gone')), /gone: there is no such folder/);
    await assert.rejects(run({ file: '' }, join(dir, 'file')), /it is a file/);
  });

  it('stops when the playground is out of reach', async () => {
    await run({ 'a.user.js': userscript('A') });
    const request = async () => ({ error: { number: 503, message: 'Not connected.' } });
    await assert.rejects(importScripts(dir, request, assert.fail), /stopped at .*Not connected/);
  });
});
