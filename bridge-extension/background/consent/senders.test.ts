import assert from 'node:assert/strict';
import { connectToIn, editorParty } from './senders.ts';

const LOCAL = 'http://localhost:4100';
const CDN = `https://v--${'a'.repeat(52)}.vscode-cdn.net`;
const PATH = '/out/webWorkerExtensionHostIframe.html';
const hosted = (parent: string, origin = CDN) =>
  `${origin}${PATH}?parentOrigin=${encodeURIComponent(parent)}`;
const party = (
  tab: string | undefined,
  url: string,
  local: string | undefined = LOCAL,
  frameId = 1,
) => editorParty({ tab: { url: tab }, url, frameId }, local);

describe('editorParty', () => {
  it('knows vscode.dev and the running local editor', () => {
    assert.equal(
      party('https://vscode.dev/x?y', hosted('https://vscode.dev')),
      'https://vscode.dev',
    );
    assert.equal(party(`${LOCAL}/`, LOCAL + PATH), 'local');
  });

  const good = hosted('https://vscode.dev');
  for (const [what, found] of Object.entries({
    'another site on the same frame host': party('https://github.dev/', good),
    'a look-alike tab': party('https://vscode.dev.example/', good),
    'credentials that look like the host': party('https://vscode.dev@other.example/', good),
    'plain http': party('http://vscode.dev/', good),
    'a look-alike frame': party(
      'https://vscode.dev/',
      hosted('https://vscode.dev', `${CDN}.example`),
    ),
    "another site's frame": party('https://vscode.dev/', hosted('https://other.example')),
    'a webview': party('https://vscode.dev/', `${CDN}/index.html?parentOrigin=https://vscode.dev`),
    'a tab whose address is hidden': party(undefined, good),
    'another local port': party('http://localhost:4101/', `http://localhost:4101${PATH}`),
    'a foreign frame in the local editor': party(`${LOCAL}/`, `http://localhost:4101${PATH}`),
    'the local port with no run': party(`${LOCAL}/`, LOCAL + PATH, ''),
    'the frame opened as a tab': party(LOCAL + PATH, LOCAL + PATH, LOCAL, 0),
  })) {
    it(`refuses ${what}`, () => assert.equal(found, undefined));
  }
});

describe('connectToIn', () => {
  it('reads a comma list, in any letter case', () => {
    assert.deepEqual(connectToIn('https://vscode.dev/?connectTo=TM,+stylus,,tm'), ['tm', 'stylus']);
    assert.deepEqual(connectToIn('https://vscode.dev/'), []);
  });
});
