import assert from 'node:assert/strict';
import { cpSync } from 'node:fs';
import { diskWorld, fileOf, type DiskWorld } from '../../test/support/disk-world.ts';
import { MemoryStore, userscript } from '../../test/support/memory-store.ts';
import { tempFolder } from '../../test/support/temp-folder.ts';

const A = fileOf('A');
const a = (body: string) => userscript('A', body);
const COPY = /^main.*\.manager-/;

describe('a pulled script', () => {
  let world: DiskWorld, id: string;
  const stored = () => world.store.readSource(id);
  beforeEach(async () => {
    world = await diskWorld();
    id = world.store.add(a('base'), { token: 'secret' });
    assert.deepEqual(await world.pull(), [`pulled ${A}`]);
  });

  it('has a project and typings, and no storage', () => {
    assert.deepEqual(world.files(/^main/), [A, 'main/A/gm.d.ts', 'main/A/jsconfig.json']);
    assert.equal(world.read(A), a('base'));
  });

  it('is not written again by any command', async () => {
    const before = await world.stamp();
    for (const run of [world.pull, world.push, world.sync]) assert.deepEqual(await run(), []);
    assert.deepEqual(await world.stamp(), before);
  });

  it('keeps an edit on disk through a pull, and pushes it with history', async () => {
    world.write(A, a('disk'));
    assert.deepEqual(await world.pull({ force: true }), [`skipped ${A}`]);
    assert.deepEqual(await world.push(), [`pushed ${A}`]);
    assert.equal(await stored(), a('disk'));
    const [{ id: entry }] = (await world.client.ask('history', {})).entries;
    assert.equal(
      (await world.client.ask('historyText', { entry, side: 'before' })).value,
      a('base'),
    );
  });

  it('keeps an edit in the manager through a push, and pulls it', async () => {
    await world.store.writeSource(id, a('manager'));
    assert.deepEqual(await world.push({ force: true }), [`skipped ${A}`]);
    assert.deepEqual(await world.pull(), [`pulled ${A}`]);
    assert.equal(world.read(A), a('manager'));
  });

  it('is the same script in the same file after a rename on either side', async () => {
    world.write(A, userscript('B'));
    assert.deepEqual(await world.sync(), [`pushed ${A}`]);
    await world.store.writeSource(id, userscript('C'));
    assert.deepEqual(await world.sync(), [`pulled ${A}`]);
    assert.deepEqual([world.files(/user/), await world.sources()], [[A], [userscript('C')]]);
  });

  it('is followed when its file is moved and edited', async () => {
    world.remove('main');
    world.write('src/a.user.js', a('moved'));
    assert.deepEqual(await world.sync({ delete: true }), ['pushed src/a.user.js']);
    assert.equal(await stored(), a('moved'));
  });

  it('is not pushed with the markers of a merge', async () => {
    world.write(A, a('<<<<<<< HEAD\r\n1\r\n=======\r\n2\r\n>>>>>>> other'));
    assert.deepEqual(await world.push(), [`failed ${A}`]);
    assert.match(world.said, /conflict markers/);
  });

  it('is not pushed with read-only access', async () => {
    await world.bridge.grants.set('cli', 'main', { access: 'read', storage: false });
    world.write(A, a('disk'));
    assert.deepEqual(await world.push(), [`failed ${A}`]);
    assert.match(world.said, /read-only/);
  });

  it('is not overwritten by a push that a change in the manager overtakes', async () => {
    world.write(A, a('disk'));
    const request = world.client.request.bind(world.client);
    world.client.request = async (manager, action, params) => {
      if (action === 'patch') await world.store.writeSource(id, a('late'));
      return request(manager, action, params);
    };
    assert.deepEqual(await world.push(), [`conflict ${A}`]);
    assert.deepEqual([await stored(), world.files(COPY).map(world.read)], [a('late'), [a('late')]]);
  });

  it('is left alone by a dry run, which says what a real one does', async () => {
    world.write(A, a('disk'));
    world.write('new.user.js', userscript('New'));
    world.store.add(userscript('Other'));
    const before = await world.stamp();
    const told = await world.sync({ dryRun: true });
    assert.deepEqual(await world.stamp(), before);
    assert.deepEqual(told, [`pushed ${A}`, 'created new.user.js', `pulled ${fileOf('Other')}`]);
    assert.deepEqual(await world.sync(), told);
  });

  describe('that changed on both sides', () => {
    beforeEach(async () => {
      world.write(A, a('disk'));
      await world.store.writeSource(id, a('manager'));
      assert.deepEqual(await world.sync(), [`conflict ${A}`]);
    });

    it('keeps both, whatever runs next', async () => {
      const before = await world.stamp();
      for (const run of [world.pull, world.push]) assert.deepEqual(await run(), [`conflict ${A}`]);
      assert.deepEqual(await world.stamp(), before);
      assert.deepEqual(
        [world.read(A), ...world.files(COPY).map(world.read)],
        [a('disk'), a('manager')],
      );
      assert.match(world.said, /A\.manager-\w{7}\.js.*delete the copy/);
    });

    it('is pushed once the copy is deleted', async () => {
      world.write(A, a('merged'));
      world.remove(world.files(COPY)[0]);
      assert.deepEqual(await world.pull(), [`skipped ${A}`]);
      assert.deepEqual(await world.push(), [`pushed ${A}`]);
      assert.equal(await stored(), a('merged'));
    });

    it('is a conflict again if the manager moved on meanwhile', async () => {
      world.remove(world.files(COPY)[0]);
      await world.store.writeSource(id, a('later'));
      assert.deepEqual(await world.push(), [`conflict ${A}`]);
    });

    it('keeps an edited copy, and no outdated one', async () => {
      world.write(world.files(COPY)[0], 'notes');
      for (const body of ['later', 'last']) {
        await world.store.writeSource(id, a(body));
        await world.sync();
      }
      assert.deepEqual(world.files(COPY).map(world.read).sort(), [a('last'), 'notes']);
    });

    it('is not resolved by moving the file away from its copy', async () => {
      world.move(A, 'a.user.js');
      assert.deepEqual(await world.push(), ['conflict a.user.js']);
    });

    it('is pulled once the edit on disk is undone', async () => {
      world.write(A, a('base'));
      assert.deepEqual(await world.sync(), [`pulled ${A}`]);
      assert.deepEqual(world.files(COPY), []);
    });

    it("takes the manager's version with pull --force, and keeps the file in the trash", async () => {
      await world.pull({ force: true });
      assert.equal(world.read(A), a('manager'));
      assert.deepEqual(world.files(/trash.*user/).map(world.read), [a('disk')]);
    });

    it('takes the file with push --force', async () => {
      await world.push({ force: true });
      assert.deepEqual([await stored(), world.files(COPY)], [a('disk'), []]);
    });
  });

  describe('whose file is gone', () => {
    beforeEach(() => world.remove(A));

    it('stays in the manager, and only pull writes it again', async () => {
      for (const run of [world.push, world.sync]) assert.deepEqual(await run(), [`skipped ${A}`]);
      assert.deepEqual(await world.pull(), [`pulled ${A}`]);
    });

    it('is deleted when asked for', async () => {
      assert.deepEqual(await world.push({ delete: true }), [`deleted ${A}`]);
      assert.deepEqual([await world.sources(), await world.sync()], [[], []]);
    });

    it('is not deleted if it changed in the manager', async () => {
      await world.store.writeSource(id, a('manager'));
      assert.deepEqual(await world.push({ delete: true }), [`skipped ${A}`]);
      assert.deepEqual(await world.sync({ delete: true }), [`pulled ${A}`]);
    });
  });

  describe('that was deleted in the manager', () => {
    beforeEach(() => world.store.remove(id));

    it('keeps its file, and comes back only with push --force', async () => {
      for (const run of [world.pull, world.push, world.sync]) {
        assert.deepEqual(await run(), [`skipped ${A}`]);
      }
      assert.deepEqual(await world.push({ force: true }), [`created ${A}`]);
      assert.deepEqual(await world.sync(), []);
    });

    it('goes to the trash when asked for', async () => {
      assert.deepEqual(await world.pull({ delete: true }), [`removed ${A}`]);
      assert.deepEqual(
        world.files(/user/).map((file) => [file.includes('trash'), world.read(file)]),
        [[true, a('base')]],
      );
    });

    it('is created anew if its file was edited', async () => {
      world.write(A, a('disk'));
      assert.deepEqual(await world.pull({ delete: true }), [`skipped ${A}`]);
      assert.deepEqual(await world.sync({ delete: true }), [`created ${A}`]);
    });

    it('does not lend its base to a new script of that name', async () => {
      world.store.add(a('reinstalled'));
      assert.deepEqual(await world.sync(), [`conflict ${A}`]);
    });
  });

  describe('in a clone', () => {
    beforeEach(() => {
      const clone = tempFolder();
      cpSync(world.path('main'), `${clone}/main`, { recursive: true });
      world.root = clone;
    });

    it('is found again, also with the line ends that git gave it', async () => {
      world.write(A, a('base').replaceAll('\n', '\r\n'));
      assert.deepEqual(await world.sync(), []);
      world.write(A, a('disk'));
      assert.deepEqual(await world.sync(), [`pushed ${A}`]);
    });

    it('is a conflict if the two differ', async () => {
      await world.store.writeSource(id, a('manager'));
      assert.deepEqual(await world.push(), [`conflict ${A}`]);
      assert.match(world.said, /no record/);
    });
  });

  it('is installed in a second browser, and not taken for deleted there', async () => {
    const other = await diskWorld();
    other.root = world.root;
    const flags = { delete: true, setup: { browser: '/other' } };
    assert.deepEqual(await other.sync(flags), [`created ${A}`]);
    world.write(A, a('disk'));
    assert.deepEqual(
      [await world.push(), await other.push(flags)],
      [[`pushed ${A}`], [`pushed ${A}`]],
    );
  });
});

describe('a manager that rewrites line ends', () => {
  it('causes no echo and no conflict', async () => {
    const store = new MemoryStore();
    const [create, write] = [store.create.bind(store), store.writeSource.bind(store)];
    store.create = (source) => create(source.replaceAll('\r', ''));
    store.writeSource = (id, source) => write(id, source.replaceAll('\r', ''));
    const world = await diskWorld({}, store);
    for (const [body, action] of [
      ['1', 'created'],
      ['2', 'pushed'],
    ]) {
      world.write('a.user.js', a(body).replaceAll('\n', '\r\n'));
      assert.deepEqual([await world.sync(), await world.sync()], [[`${action} a.user.js`], []]);
    }
  });
});
