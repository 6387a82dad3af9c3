import assert from 'node:assert/strict';
import * as v from 'valibot';
import { Requester } from './requester.ts';

const schema = v.object({ n: v.number() });

describe('Requester', () => {
  let sent, requester;
  beforeEach(() => {
    sent = [];
    requester = new Requester('The peer', (message) => sent.push(message), 60_000);
  });

  it('pairs replies that come out of order, and passes over notices', async () => {
    const replies = [requester.request({}, schema), requester.request({}, schema, 5)];
    assert.equal(requester.receive({ method: 'ping' }), false);
    for (const n of [1, 0]) requester.receive({ messageId: sent[n].messageId, n });
    assert.deepEqual(await Promise.all(replies), [{ n: 0 }, { n: 1 }]);
    assert.equal(sent[1].deadline, 5);
  });

  for (const [what, reply, expected] of [
    [
      'an error',
      { error: { number: 409, message: 'No.', keys: ['a'] } },
      { number: 409, keys: ['a'] },
    ],
    ['an error that is only text', { error: 'No.' }, { number: 500, message: 'No.' }],
    ['a malformed reply', { n: 'one' }, { number: 502, message: /The peer sent a malformed/ }],
  ]) {
    it(`rejects on ${what}`, async () => {
      const request = requester.request({}, schema);
      requester.receive({ messageId: sent[0].messageId, ...reply });
      await assert.rejects(request, expected);
    });
  }

  it('names the peer when it goes away, is silent or is not reached', async () => {
    const request = requester.request({}, schema);
    requester.interrupt();
    await assert.rejects(request, { number: 502, message: /The peer/ });
    const silent = new Requester('The peer', () => undefined, 1);
    await assert.rejects(silent.request({}, schema), { number: 504, message: /The peer/ });
    const broken = new Requester('The peer', () => assert.fail('closed'), 60_000);
    await assert.rejects(broken.request({}, schema), { number: 503, message: /The peer.*closed/ });
  });
});
