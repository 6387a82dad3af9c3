import assert from 'node:assert/strict';
import { chmodSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import * as fs from 'node:fs/promises';
import { join } from 'node:path';
import { diskWorld, fileOf, stampOf } from '../../test/support/disk-world.ts';
import { userscript } from '../../test/support/memory-store.ts';
import { tempFolder } from '../../test/support/temp-folder.ts';
import { Folder } from './folder.ts';
import { STATE_FILE } from './state.ts';

const A = fileOf('A');
const FIXTURE = readFileSync('test/fixtures/disk-format-1.json', 'utf8');

describe("the user's folder", () => {
  for (const file of ['../x', '/x', 'a/../../x', '']) {
    it(`has no file "${file}"`, () =>
      assert.rejects(new Folder(tempFolder()).write(file, 'x'), /not a path inside/));
  }

  for (const link of [
    'main',
    'main/A',
    A,
    'main/A/gm.d.ts',
    'main/A/storage.json',
    '.monkeybridge',
    '.monkeybridge/tmp',
    STATE_FILE,
  ]) {
    it(`is not written through a link at ${link}`, async () => {
      const world = await diskWorld();
      const id = world.store.add(userscript('A'));
      await world.pull({ storage: true });
      const outside = tempFolder();
      await fs.rename(world.path(link), join(outside, 'moved'));
      symlinkSync(join(outside, 'moved'), world.path(link));
      await world.store.writeSource(id, userscript('A', 'new'));
      await world.store.writeValues(id, new Map([['a', 1]]));
      const before = stampOf(outside);
      const said = await world.sync({ storage: true, delete: true }).then(() => world.said, String);
      assert.match(said, /is a link/);
      assert.deepEqual([stampOf(outside), (await world.sources()).length], [before, 1]);
    });
  }

  it('keeps a save that lands while a pull is writing', async () => {
    const world = await diskWorld();
    const id = world.store.add(userscript('A'));
    await world.pull();
    await world.store.writeSource(id, userscript('A', 'manager'));
    const open: typeof fs.open = (...args) => (world.write(A, 'just saved'), fs.open(...args));
    assert.deepEqual(await world.pull({ fs: { ...fs, open } }), [`failed ${A}`]);
    assert.deepEqual([world.read(A), world.files(/tmp/)], ['just saved', []]);
  });

  it("keeps a file's permissions", async () => {
    const world = await diskWorld();
    const id = world.store.add(userscript('A'));
    await world.pull();
    chmodSync(world.path(A), 0o750);
    await world.store.writeSource(id, userscript('A', 'new'));
    assert.deepEqual(
      [await world.pull(), statSync(world.path(A)).mode & 0o777],
      [[`pulled ${A}`], 0o750],
    );
  });
});

describe("a folder's record", () => {
  async function open(state: string) {
    const world = await diskWorld({
      [STATE_FILE]: state,
      [A]: userscript('Renamed', 'edited'),
      'main/A/storage.json': '{"count": 2}',
    });
    world.store.add(userscript('A'), { count: 1 });
    return world;
  }

  it('opens in format 1', async () => {
    const world = await open(FIXTURE);
    assert.deepEqual(await world.push({ storage: true }), [
      `pushed ${A}`,
      'pushed main/A/storage.json',
    ]);
  });

  for (const [what, state, complaint] of [
    ['is newer', FIXTURE.replace('"format": 1', '"format": 2'), /newer Monkeybridge.*untouched/],
    ['is cut short', FIXTURE.slice(0, 60), /damaged/],
    ['names a file outside', FIXTURE.replace(A, '../a.user.js'), /damaged/],
    ["names one of git's files", FIXTURE.replace(A, '.git/a.user.js'), /damaged/],
    ['names no script', FIXTURE.replace(A, 'package.json'), /damaged/],
  ] as const) {
    it(`stops every write if it ${what}`, async () => {
      const world = await open(state);
      const before = await world.stamp();
      await assert.rejects(world.sync(), complaint);
      assert.deepEqual(await world.stamp(), before);
    });
  }
});
