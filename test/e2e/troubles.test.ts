// One new user's way from an empty browser to a save, and then each thing that can break.
import assert from 'node:assert/strict';
import type { Page } from 'puppeteer-core';
import { BRIDGE_ID, PLAYGROUND_ID } from '../../shared/extension-ids.ts';
import { checkAccessible, tabTo } from '../support/accessibility.ts';
import { dist } from '../support/cli.ts';
import { bothName } from '../support/diagnose.ts';
import { launchEverydayBrowser, type EverydayBrowser } from '../support/everyday-browser.ts';
import { Popup } from '../support/popup.ts';
import { waitFor } from '../support/wait-for.ts';
import { Workbench } from '../support/workbench.ts';

const EDITOR = 'https://vscode.dev';
const BRIDGE = BRIDGE_ID.chromium;
const PLAYGROUND = PLAYGROUND_ID.chromium;

describe('the first run, and what can go wrong', () => {
  let everyday: EverydayBrowser, welcome: Page, settings: Page, workbench: Workbench;
  const stepsDone = (count: number) =>
    waitFor(async () => {
      const done = await welcome.$$eval('.step', (all) => all.map((it) => it.matches('.done')));
      assert.deepEqual(done, [count > 0, count > 1, count > 2]);
      return true;
    });
  const badgeIs = (text: string) =>
    waitFor(
      async () => (await everyday.evaluateIn(BRIDGE, 'chrome.action.getBadgeText({})')) === text,
    );
  const configure = (change: object) =>
    settings.evaluate(
      `chrome.developerPrivate.updateExtensionConfiguration(${JSON.stringify(change)})`,
    );
  const turn = (id: string, on: boolean) =>
    settings.evaluate(`chrome.management.setEnabled('${id}', ${on})`);

  before(async () => {
    everyday = await launchEverydayBrowser();
    settings = await everyday.browser.newPage();
    await settings.goto('chrome://extensions');
    welcome = await everyday.browser.newPage();
    await welcome.goto(await everyday.bridgeUrl('welcome.html'));
  });
  after(() => everyday?.stop());

  it('starts with no step done, and opens the editor by keyboard', async () => {
    await stepsDone(0);
    await checkAccessible(welcome, 'welcome-new');
    await tabTo(welcome, 'open-editor');
    await welcome.keyboard.press('Enter');
    const pages = () => everyday.browser.pages();
    workbench = new Workbench(
      await waitFor(async () => (await pages()).find((it) => it.url().startsWith(EDITOR))),
    );
  });

  it('names a missing manager, before any consent', async () => {
    await bothName(workbench, 'No manager is installed', 'Manager attached');
    await badgeIs('');
  });

  it('shows the verdict of a Diagnose that follows another at once', async () => {
    await workbench.press('Escape');
    await waitFor(async () => (await workbench.notifications()).length === 0);
    await bothName(workbench, 'No manager is installed', 'Manager attached');
  });

  it('puts consent in front once there is a manager to allow', async () => {
    await everyday.load(dist.playground);
    await stepsDone(1);
    await bothName(workbench, 'Not allowed yet', 'Consent');
    await badgeIs('!');
    const popup = await Popup.openOver(workbench.page);
    await waitFor(() => popup.page.$('#troubles + section > #consent[open]'));
    assert.match(await popup.text(), /vscode.dev is waiting/);
    await checkAccessible(popup.page, 'popup-waiting');
    await popup.close();
  });

  it('ticks off consent, given by keyboard, and then the first save', async () => {
    await welcome.bringToFront();
    await tabTo(welcome, `access ${PLAYGROUND} ${EDITOR}`);
    await welcome.keyboard.press('End');
    await stepsDone(2);
    await badgeIs('');
    await workbench.open('Playground', 'Fresh Paint', 'Fresh Paint.user.js');
    await workbench.append('// mine');
    await workbench.save();
    await welcome.bringToFront();
    await stepsDone(3);
    await checkAccessible(welcome, 'welcome-done');
  });

  it('finds nothing broken then', async () => {
    await workbench.command('Monkeybridge: Diagnose');
    await workbench.notified(/^Every hop works/);
    await workbench.shows('Scripts listed by Playground: 3');
  });

  it('names a disabled manager', async () => {
    await configure({ extensionId: PLAYGROUND, userScriptsAccess: false });
    await turn(PLAYGROUND, false);
    await bothName(workbench, 'Playground is disabled', 'Manager attached');
  });

  it('names user scripts that are not allowed', async () => {
    await turn(PLAYGROUND, true);
    await bothName(workbench, 'User scripts are not allowed for Playground', 'Scripts can run');
  });

  it('names a bridge that was turned off', async () => {
    await turn(BRIDGE, false);
    await bothName(workbench, 'Cut off from the browser extension', 'Relay to background');
  });
});
