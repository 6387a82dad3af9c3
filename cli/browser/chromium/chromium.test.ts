import assert from 'node:assert/strict';
import { extensionFolder } from '../../../test/support/extension-folder.ts';
import { Cdp } from './cdp.ts';
import { Chromium } from './chromium.ts';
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

describe('loading an extension', () => {
  it('reloads it only once its worker has answered', async () => {
    const steps: string[] = [];
    const cdp: Cdp = new Cdp((message) => {
      steps.push('load');
      cdp.receive(JSON.stringify({ id: JSON.parse(message).id, result: { id: 'id' } }));
    });
    const browser = new OwnChromium(cdp, async () => undefined, Promise.resolve(undefined));
    browser.allowUserScripts = async () => undefined;
    browser.evaluate = () => new Promise(setImmediate).then(() => steps.push('answer'));
    await browser.loadExtension(extensionFolder('Any'));
    assert.deepEqual(steps, ['load', 'answer', 'load']);
  });
});
