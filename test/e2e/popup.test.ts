import assert from 'node:assert/strict';
import type { Page } from 'puppeteer-core';
import { userscript } from '../support/memory-store.ts';
import { Popup } from '../support/popup.ts';
import { localScript, scriptsOf } from '../support/scripts.ts';
import { serveSite, type Site } from '../support/site.ts';
import { startMonkeybridge, type Monkeybridge } from '../support/start-monkeybridge.ts';
import { waitFor } from '../support/wait-for.ts';
import { Workbench } from '../support/workbench.ts';

describe('the popup over a page', () => {
  let run: Monkeybridge, site: Site, page: Page;
  const editors = async () =>
    (await run.browser.pages()).filter((it) => it.url().startsWith(run.editorUrl));
  const showsFile = (editor: Page, name: string) =>
    waitFor(async () => (await new Workbench(editor).activeFile())?.endsWith(name), name);

  before(async () => {
    site = await serveSite({ [`/${'a'.repeat(60)}`]: '<!doctype html><title>Page</title>' });
    run = await startMonkeybridge();
    const scripts = scriptsOf(run, 'playground');
    await scripts.add(localScript('Here'));
    const off = await scripts.add(localScript('Asleep'));
    await scripts.request('configure', { path: off.path, enabled: false });
    await scripts.add(userscript('Elsewhere', '', '@match https://example.com/*'));
    page = await run.browser.newPage();
    await page.goto(site.origin + Object.keys(site.files)[0]);
    const endless = await scripts.add(userscript('Endless', '', '@include /(a+)+b$/'));
    await scripts.request('configure', { path: endless.path, enabled: false });
  });
  after(async () => {
    site?.close();
    await run?.stop();
  });

  it('lists the scripts that match, and opens one in the editor that is open', async () => {
    const popup = await Popup.openOver(page);
    assert.deepEqual(await popup.scripts(), ['Here Playground', 'Asleep Off · Playground']);
    assert.match(await popup.text(), /The patterns of "Endless" took too long/);
    await (await scriptsOf(run, 'playground').named('Endless')).remove();
    await popup.leaveBy('Here');
    await showsFile(run.editor, '/Here.user.js');
    assert.equal((await editors()).length, 1);
    assert.equal(await run.editor.evaluate(() => document.visibilityState), 'visible');
  });

  it('opens an editor when none is open, and the script once that is ready', async () => {
    await run.editor.close();
    await (await Popup.openOver(page)).leaveBy('Asleep');
    const editor = await waitFor(async () => (await editors())[0]);
    await showsFile(editor, '/Asleep.user.js');
    await editor.close();
  });
});
