import assert from 'node:assert/strict';
import { userscript } from '../support/memory-store.ts';
import type { Driver, Reply } from './driver.ts';

/** Makes 200 requests at once, each with a reply that no other request could have. */
export async function assertCrowdIsServed({ request, own }: Driver) {
  const source = (index: number, body = '') => userscript(`Crowd ${index}`, body);
  const indexes = Array.from({ length: 200 }, (_, index) => index);
  await Promise.all(indexes.map((index) => own!.install!(source(index))));
  const { list } = (await request('list', {})) as Reply;
  const pathOf = (index: number) => list.find(({ name }) => name === `Crowd ${index}`).path;
  const writes = (index: number) => index % 10 === 0;

  const served = indexes.map(async (index) => {
    const path = pathOf(index);
    if (writes(index)) {
      const reply = (await request('patch', { path, value: source(index, 'new') })) as Reply;
      assert.equal(reply.error, undefined);
    }
    return ((await request('get', { path })) as Reply).value;
  });
  assert.deepEqual(
    await Promise.all(served),
    indexes.map((index) => source(index, writes(index) ? 'new' : '')),
  );
}
