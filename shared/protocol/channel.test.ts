import assert from 'node:assert/strict';
import { isChannelMessage } from './channel.ts';

describe('a message on the channel', () => {
  it('is one of three kinds, with its line', () => {
    const good = [
      { type: 'dial', line: 'a' },
      { type: 'data', line: 'a', message: {} },
      { type: 'closed', line: 'a' },
      { type: 'closed' },
    ];
    const bad = [null, 'dial', {}, { type: 'data' }, { type: 'closed', line: 1 }, { line: 'a' }];
    assert.deepEqual([...good, ...bad].filter(isChannelMessage), good);
  });
});
