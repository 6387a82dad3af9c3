import assert from 'node:assert/strict';
import { scriptForSite } from './site-pattern.ts';
import { managerMatchesUrl } from './verdict.ts';

const PAGES = [
  'https://www.example.com/a?b#c',
  'http://localhost:8080/',
  'https://köln.example/',
  'file:///home/page.html',
];

describe('a new script for a site', () => {
  for (const kind of ['violentmonkey', 'scriptcat', 'greasemonkey', 'tampermonkey', 'playground']) {
    it(`runs on that page and on no other site in ${kind}`, () => {
      for (const page of PAGES) {
        const { match } = scriptForSite(new URL(page), [kind]);
        const patterns = { match: [match], include: [], exclude: [], excludeMatch: [] };
        assert.deepEqual(
          PAGES.filter((it) => managerMatchesUrl(patterns, it, kind)),
          [page],
        );
      }
    });
  }

  it('holds nothing of the address but its site', () => {
    assert.deepEqual(scriptForSite(new URL('https://me:secret@www.example.com/a?token=1'), []), {
      name: 'example.com',
      match: 'https://www.example.com/*',
    });
  });
});
