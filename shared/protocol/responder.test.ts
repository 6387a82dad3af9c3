import assert from 'node:assert/strict';
import { setImmediate as settled } from 'node:timers/promises';
import * as v from 'valibot';
import { dispatch, responder } from './responder.ts';

const TABLE = { double: { request: v.object({ n: v.number() }), reply: v.object({}) } };
const handlers = { double: async ({ n }) => ({ n: n * 2 }) };
const REQUEST = { method: 'm', action: 'double', messageId: 1, n: 2 };

describe('responder', () => {
  async function repliesTo(messages, check = (reply) => reply) {
    const replies = [];
    const receive = responder(
      (reply) => replies.push(check(reply)),
      ({ action }, message) => dispatch(TABLE, handlers, action, message, undefined),
    );
    messages.forEach((message) => receive(message));
    await settled();
    return replies;
  }

  it('answers a repeated request once, and nothing that is no request', async () => {
    assert.deepEqual(await repliesTo([REQUEST, REQUEST, null, { method: 'ping' }]), [
      { n: 4, messageId: 1 },
    ]);
  });

  it('refuses malformed fields, and actions that are not in the table', async () => {
    const replies = await repliesTo([
      { ...REQUEST, n: 'two' },
      { ...REQUEST, messageId: 2, action: 'constructor' },
    ]);
    assert.deepEqual(
      replies.map(({ error }) => error.number),
      [400, 405],
    );
  });

  it("sends an error in place of a reply that can't be sent", async () => {
    const [{ error }] = await repliesTo([REQUEST], (reply) =>
      reply.error ? reply : assert.fail('too long'),
    );
    assert.deepEqual(error, { number: 413, message: 'The reply could not be sent: too long' });
  });
});
