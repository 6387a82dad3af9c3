import assert from 'node:assert/strict';
import { Cdp } from './cdp.ts';
import { Chromium } from './chromium.ts';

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
