import assert from 'node:assert/strict';
import { framingExtension } from './parent.ts';

const [ID, OTHER] = ['a'.repeat(32), 'b'.repeat(32)];
const own = `chrome-extension://${ID}`;
const site = 'http://127.0.0.1:1234';

describe("the manager frame's parent", () => {
  it('is the extension whose page frames it', () => assert.equal(framingExtension(own, [own]), ID));

  it('is nobody in any other place', () => {
    const places: [string, string[]][] = [
      [site, [site]],
      ['null', ['null']],
      [own, []],
      [own, [own, site]],
      [own, [`chrome-extension://${OTHER}`]],
      [`${own}.test`, [`${own}.test`]],
    ];
    for (const place of places) assert.equal(framingExtension(...place), undefined, place.join());
  });
});
