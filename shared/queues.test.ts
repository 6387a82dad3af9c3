import assert from 'node:assert/strict';
import { Queues } from './queues.ts';

describe('Queues', () => {
  it('holds back the jobs of one key, and no others', async () => {
    const queues = new Queues();
    const order = [];
    let release;
    const gate = new Promise((resolve) => (release = resolve));
    void queues.run('a', () => gate.then(() => order.push('a1')));
    const last = queues.run('a', async () => order.push('a2'));
    await queues.run('b', async () => order.push('b'));
    release();
    await last;
    assert.deepEqual(order, ['b', 'a1', 'a2']);
  });

  it('goes on after a job fails', async () => {
    const queues = new Queues();
    const failing = queues.run('a', () => assert.fail('no'));
    const next = queues.run('a', async () => 2);
    await assert.rejects(failing, /no/);
    assert.equal(await next, 2);
  });
});
