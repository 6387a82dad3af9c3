import assert from 'node:assert/strict';
import { Cdp } from './cdp.ts';
import { Chromium, SilentError } from './chromium.ts';
import { OwnChromium } from './own-chromium.ts';

/** A browser that answers every command, except that `interrupt` happens when a script is run. */
function interrupted(interrupt: (cdp: Cdp) => void) {
  const result = { targetId: 'page', sessionId: 'session', targetInfos: [] };
  const cdp: Cdp = new Cdp((message) => {
    const { id, method } = JSON.parse(message);
    if (method === 'Runtime.evaluate') interrupt(cdp);
    else cdp.receive(JSON.stringify({ id, result }));
  });
  return new Chromium(cdp, async () => undefined);
}

describe('waiting for a page of the browser', () => {
  it('ends with the real cause when the browser closes', async () => {
    await assert.rejects(interrupted((cdp) => cdp.end()).listExtensions(), /browser has closed/);
  });

  it('ends with the real cause when the page is closed', async () => {
    const event = { method: 'Target.detachedFromTarget', params: { sessionId: 'session' } };
    const browser = interrupted((cdp) => cdp.receive(JSON.stringify(event)));
    await assert.rejects(browser.listExtensions(), /has stopped/);
  });
});

describe('running a script in an extension', () => {
  it('passes over a stopped worker that is still listed, and runs the script once', async () => {
    const url = 'chrome-extension://id/worker.js';
    const targetInfos = ['stopped', 'live'].map((targetId) => ({
      targetId,
      url,
      type: 'service_worker',
    }));
    const ranIn: string[] = [];
    const cdp: Cdp = new Cdp((message) => {
      const { id, sessionId, params } = JSON.parse(message);
      if (params.expression === 'script') ranIn.push(sessionId);
      if (sessionId === 'stopped') return;
      const result = { targetInfos, sessionId: params.targetId, result: { value: 7 } };
      cdp.receive(JSON.stringify({ id, result }));
    });
    const browser = new Chromium(cdp, async () => undefined);
    assert.equal(await browser.evaluate('id', 'script').finally(() => cdp.end()), 7);
    assert.deepEqual(ranIn, ['live']);
  });
});

describe('an extension that start has loaded', () => {
  const { evaluate } = Chromium.prototype;
  afterEach(() => (Chromium.prototype.evaluate = evaluate));

  it('is loaded again if its worker never started, but not once it has answered', async () => {
    let loads = 0;
    const cdp: Cdp = new Cdp((message) => {
      const { id, method } = JSON.parse(message);
      if (method === 'Extensions.loadUnpacked') loads++;
      cdp.receive(JSON.stringify({ id, result: { id: 'id' } }));
    });
    const browser = new OwnChromium(cdp, async () => undefined, Promise.resolve(undefined));
    browser.allowUserScripts = async () => undefined;
    await browser.loadExtension('folder');
    const silentAt = [loads];
    Chromium.prototype.evaluate = async () =>
      silentAt.includes(loads) ? Promise.reject(new SilentError()) : 'answer';
    assert.equal(await browser.evaluate('id', 'script'), 'answer');

    // The user may have turned it off.
    silentAt.push(loads);
    await assert.rejects(browser.evaluate('id', 'script'), SilentError);
  });
});
