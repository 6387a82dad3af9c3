import assert from 'node:assert/strict';
import { rollCall } from './living-tabs.ts';

describe('the roll call of editor tabs', () => {
  it('hears the tabs that are open, and not one that has closed', async () => {
    const open = new Set<BroadcastChannel>();
    function join() {
      const channel = {
        postMessage(data) {
          for (const other of open) if (other !== channel) other.onmessage!({ data } as never);
        },
      } as BroadcastChannel;
      open.add(channel);
      return channel;
    }
    const closing = join();
    assert.deepEqual(await rollCall('a', closing, 0), []);
    assert.deepEqual(await rollCall('b', join(), 0), ['a']);
    open.delete(closing);
    assert.deepEqual(await rollCall('c', join(), 0), ['b']);
  });
});
