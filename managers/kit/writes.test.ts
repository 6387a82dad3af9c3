import assert from 'node:assert/strict';
import { hashText } from '../../shared/hash.ts';
import { kitClient } from '../../test/support/kit-client.ts';
import { MemoryStore, userscript } from '../../test/support/memory-store.ts';

const [OLD, NEW, THEIRS] = ['old', 'new', 'own'].map((body) => userscript('A', body));
const path = 's1/source';

describe('the kit: writes', () => {
  let store, request, ifMatch;
  beforeEach(async () => {
    store = new MemoryStore();
    store.add(OLD, { count: 1, theme: 'dark' });
    ({ request } = kitClient(store));
    ifMatch = await hashText(OLD);
  });
  const values = async () => Object.fromEntries(await store.readValues('s1'));
  const patchKeys = (...changes) => request('patchKeys', { path: 's1/storage', changes });

  it('stores a source, and takes a repeat of the same save', async () => {
    for (let round = 0; round < 2; round++) {
      const { hash } = await request('patch', { path, value: NEW, ifMatch });
      assert.equal(hash, await hashText(NEW));
    }
    assert.equal(await store.readSource('s1'), NEW);
  });

  it('neither overwrites nor deletes an edit of the same length', async () => {
    await store.writeSource('s1', THEIRS);
    await assert.rejects(request('patch', { path, value: NEW, ifMatch }), { number: 409 });
    await assert.rejects(request('delete', { path, ifMatch }), { number: 409 });
    assert.equal(await store.readSource('s1'), THEIRS);
  });

  it('lets one of two saves from the same version win', async () => {
    const saves = [NEW, THEIRS].map((value) => request('patch', { path, value, ifMatch }));
    const [first, second] = await Promise.allSettled(saves);
    assert.deepEqual([first.status, second.reason.number], ['fulfilled', 409]);
    assert.equal(await store.readSource('s1'), NEW);
  });

  it("replies with the hash of normalised text, but never of someone else's", async () => {
    const write = store.writeSource.bind(store);
    store.writeSource = (id, source) => write(id, source.replaceAll('\r', ''));
    const windows = NEW.replaceAll('\n', '\r\n');
    assert.equal((await request('patch', { path, value: windows })).hash, await hashText(NEW));
    store.writeSource = (id) => write(id, THEIRS);
    assert.equal((await request('patch', { path, value: OLD })).hash, ifMatch);
  });

  it('writes nothing that is malformed, too large, late or misaddressed', async () => {
    for (const [number, params, notAfter] of [
      [400, { path, value: '' }],
      [400, { path, value: '// ==UserScript==\n' }],
      [400, { path: 's1/storage', value: '[]' }],
      [413, { path, value: NEW + 'x'.repeat(32 * 1024 * 1024) }],
      [408, { path, value: NEW }, 1],
      [404, { path: 'gone/source', value: NEW }],
      [405, { path: 's1/external/x', value: NEW }],
    ]) {
      await assert.rejects(request('patch', params, notAfter), { number });
    }
    assert.equal((await store.list()).length, 1);
    assert.equal(await store.readSource('s1'), OLD);
    assert.deepEqual(await values(), { count: 1, theme: 'dark' });
  });

  it("passes on the manager's reason", async () => {
    store.writeSource = () => Promise.reject(new Error('The disk is full.'));
    await assert.rejects(request('patch', { path, value: NEW }), {
      number: 500,
      message: 'The disk is full.',
    });
  });

  it('hands the store only the keys that a whole storage file changes', async () => {
    const written = [];
    store.writeValues = async (_id, changes) => written.push(...changes);
    await request('patch', { path: 's1/storage', value: '{"count": 1, "__proto__": null}' });
    assert.deepEqual(written, [
      ['theme', undefined],
      ['__proto__', null],
    ]);
  });

  it('merges by key, and writes nothing when one key conflicts', async () => {
    await store.writeValues('s1', new Map([['count', 2]]));
    await patchKeys({ key: 'theme', before: 'dark' });
    await assert.rejects(
      patchKeys({ key: 'fresh', after: 1 }, { key: 'count', before: 1, after: 9 }),
      { number: 409, keys: ['count'] },
    );
    assert.deepEqual(await values(), { count: 2 });
  });

  it('creates one of two scripts of a name, disables it and deletes it', async () => {
    const puts = [1, 2].map(() => request('put', { value: userscript('B') }));
    const [{ value: created }, { reason }] = await Promise.allSettled(puts);
    assert.equal(reason.number, 409);
    await request('configure', { ...created, enabled: false });
    assert.deepEqual(
      (await store.list()).map(({ enabled }) => enabled),
      [true, false],
    );
    await request('delete', created);
    await assert.rejects(request('get', created), { number: 404 });
  });

  it('refuses the 10,001st script', async () => {
    for (let count = 1; count < 10_000; count++) store.add(OLD);
    await assert.rejects(request('put', { value: userscript('B') }), { number: 413 });
  });
});
