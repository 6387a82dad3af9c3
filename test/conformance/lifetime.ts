import assert from 'node:assert/strict';
import { Code } from '../../shared/protocol/errors.ts';
import { waitFor } from '../support/wait-for.ts';
import type { Script, Session } from './session.ts';

export function lifetimeTests(t: Session) {
  /** Nothing reads, creates or revives a script under this id. */
  async function assertGone(id: string) {
    const [path, storage] = [`${id}/source`, `${id}/storage`];
    const before = (await t.list()).map((it) => it.path);
    assert.ok(!before.includes(path));
    await t.refused('get', { path }, Code.notFound);
    await t.refused('patch', { path, value: t.source(t.newName()) }, Code.notFound);
    if (t.can('writeStorage')) {
      await t.refused('get', { path: storage }, Code.notFound);
      const changes = [{ key: 'a', after: 'x' }];
      await t.refused('patchKeys', { path: storage, changes }, Code.notFound);
    }
    if (t.can('enable')) await t.refused('configure', { path, enabled: true }, Code.notFound);
    if (t.can('delete')) await t.refused('delete', { path }, Code.notFound);
    assert.deepEqual((await t.list()).map((it) => it.path).sort(), before.sort());
  }

  it(t.can('create') ? 'creates a script' : 'refuses to create a script', async () => {
    const value = t.source(t.newName());
    if (!t.can('create')) return void (await t.unsupported('put', { value }));
    const { path } = await t.ok('put', { value });
    assert.equal((await t.ok('get', { path })).value, value);
  });

  if (t.can('create')) {
    it('refuses a duplicate, and keeps the original', async () => {
      const { name, version, read, original } = await t.add();
      await t.refused('put', { value: version('duplicate') }, Code.conflict, Code.invalid);
      assert.equal(await read(), original);
      assert.equal((await t.list()).filter((it) => it.name === name).length, 1);
    });
  }

  if (t.can('create')) {
    it("gives a trashed script's namesake an id of its own", async () => {
      const old = await t.add();
      await t.trash(old);
      const { path } = await t.ok('put', { value: old.version('again') });
      assert.equal((await t.ok('get', { path })).value, old.version('again'));
      assert.equal((await t.list()).find((it) => it.path === path)?.name, old.name);
      await assertGone(old.id);
    });
  }

  it(t.can('delete') ? 'deletes only the version named' : 'refuses to delete', async () => {
    const { id, path, hash, version, read } = await t.add();
    const stale = await hash();
    await t.ok('patch', { path, value: version('newer') });
    const number = t.can('delete') ? Code.conflict : Code.unsupported;
    await t.refused('delete', { path, ...(t.can('delete') && { ifMatch: stale }) }, number);
    assert.equal(await read(), version('newer'));
    if (!t.can('delete')) return;
    await t.ok('delete', { path, ifMatch: await hash() });
    await assertGone(id);
  });

  it('refuses an unknown id', async () => {
    for (const id of ['99999', '00000000-0000-4000-8000-000000000000', '__proto__']) {
      await assertGone(id);
    }
  });

  it('refuses a trashed script', async () => {
    const script = await t.add();
    await t.trash(script);
    await assertGone(script.id);
  });

  describe('after the browser restarts', () => {
    let kept: Script, erased: Script, values: object;
    before(async () => {
      kept = await t.add();
      // The newest script has the highest number, which is the one that a manager gives out again.
      erased = await t.add();
      await t.trash(erased);
      await t.driver.own?.emptyTrash?.();
      await t.ok('patch', { path: kept.path, value: kept.version('kept') });
      if (t.can('writeStorage')) {
        values = { ...(await kept.values()), a: 'kept' };
        await t.ok('patch', { path: kept.storage, value: JSON.stringify(values) });
      }
      await t.driver.restart();
    });

    it('holds the acknowledged writes, under the same id', async () => {
      assert.equal(await kept.read(), kept.version('kept'));
      if (t.can('writeStorage')) assert.deepEqual(await kept.values(), values);
    });

    it("does not take a new script for an erased one's", async () => {
      const fresh = [await t.add(), await t.add()];
      await assertGone(erased.id);
      for (const { read, original } of fresh) assert.equal(await read(), original);
    });

    it('runs a saved script on a page', async function () {
      if (!t.driver.markOn) this.skip();
      // Every other test script sets the same property, so this one sets it last and insists.
      const { path, name } = await t.add();
      const value =
        t.manager.language === 'css'
          ? t.source(name, 'saved !important')
          : `${t.source(name)}document.head.append(Object.assign(document.createElement('style'), { textContent: ':root { --mark: saved !important }' }));\n`;
      await t.ok('patch', { path, value });
      await waitFor(async () => (await t.driver.markOn!(t.site.origin)) === 'saved');
    });
  });
}
