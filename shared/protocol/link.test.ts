import assert from 'node:assert/strict';
import { portLink } from './link.ts';

describe('portLink', () => {
  for (const closer of ['this end', 'the other end']) {
    it(`closes once and then sends nothing, when ${closer} closes`, () => {
      const seen = [];
      let hangUp;
      const link = portLink({
        postMessage: (message) => seen.push(message),
        disconnect: () => undefined,
        onMessage: { addListener: () => undefined },
        onDisconnect: { addListener: (listener) => (hangUp = listener) },
      });
      link.onClose(() => seen.push('closed'));
      link.send({ n: 1 });
      (closer === 'this end' ? link.close : hangUp)();
      link.send({ n: 2 });
      link.close();
      assert.deepEqual(seen, [{ n: 1 }, 'closed']);
    });
  }
});
