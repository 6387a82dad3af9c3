import assert from 'node:assert/strict';
import { linkPair, nextMessage } from '../../test/support/link-pair.ts';
import { chunked, CHUNK_CHARACTERS } from './chunks.ts';

describe('chunks', () => {
  it("stay under the browser's limit, split no character, and join up again", async () => {
    const [near, far] = linkPair();
    const pieces: Buffer[] = [];
    far.onMessage((piece) => {
      assert.doesNotMatch((piece as { text: string }).text, /\p{Cs}/u);
      pieces.push(Buffer.from(JSON.stringify(piece)));
    });
    const [sender, receiver] = [chunked(near), chunked(far)];
    for (const unit of ['日', '"', '\0', '😀', '😀x', '\ud800']) {
      const message = { v: `x${unit.repeat(CHUNK_CHARACTERS)}` };
      sender.send(message);
      assert.ok((await nextMessage(receiver)).v === message.v, JSON.stringify(unit));
    }
    assert.ok(pieces.length > 6 && pieces.every(({ length }) => length < 1024 * 1024));
  });

  it('close the port on anything else', async () => {
    for (const stray of [{ other: 1 }, { text: '{', last: true }]) {
      const [near, far] = linkPair();
      const closed = new Promise<void>((resolve) => near.onClose(resolve));
      chunked(far).onMessage(() => assert.fail('It was passed on.'));
      near.send(stray);
      await closed;
    }
  });
});
