import type { Browser, Page, Target } from 'puppeteer-core';
import { BRIDGE_ID } from '../../shared/extension-ids.ts';
import { gotoExtensionPage } from './extension-page.ts';
import { waitFor } from './wait-for.ts';

/** The bridge's popup, opened in a tab. */
export class Popup {
  private constructor(readonly page: Page) {}

  static async open(browser: Browser, url = `chrome-extension://${BRIDGE_ID.chromium}/popup.html`) {
    const page = await browser.newPage();
    await gotoExtensionPage(page, url);
    await waitFor(() => page.$('#content section'));
    return new Popup(page);
  }

  /**
   * Clicks the toolbar button over `page`, which shows the real popup and grants `activeTab`.
   * Chromium only. The popup closes when it loses the focus.
   */
  static async openOver(page: Page) {
    const browser = page.browser();
    const isPopup = (target: Target) => target.url().endsWith(`${BRIDGE_ID.chromium}/popup.html`);
    const earlier = browser.targets().filter(isPopup);
    await page.bringToFront();
    const session = await browser.target().createCDPSession();
    const { targetInfos } = await session.send('Target.getTargets', { filter: [{ type: 'tab' }] });
    const { targetId } = targetInfos.find(({ url }) => url === page.url())!;
    await session.send('Extensions.triggerAction', { id: BRIDGE_ID.chromium, targetId });
    await session.detach();
    const target = await waitFor(
      () => browser.targets().find((it) => isPopup(it) && !earlier.includes(it)),
      'the popup to open',
    );
    const popup = await target.asPage();
    await waitFor(() => popup.$('#content section'));
    return new Popup(popup);
  }

  /** The rows of the scripts that match the page under the popup. */
  async scripts() {
    await waitFor(() => this.page.$('#new-script'));
    return this.page.$$eval('.script', (rows) => rows.map((row) => row.textContent));
  }

  /** Presses a button that sends the user to the editor, and so closes the popup. */
  async leaveBy(text: string) {
    const button = `::-p-xpath(//button[starts-with(., ${JSON.stringify(text)})])`;
    const press = (it: Element) => (setTimeout(() => (it as HTMLElement).click(), 50), true);
    await waitFor(() => this.page.$eval(button, press), `${text} in the popup`);
  }

  /** The same by keyboard. The popup may be gone before the key is up. */
  async leaveByEnter() {
    await this.page.keyboard.press('Enter').catch((error) => {
      if (!/closed|detached/i.test(error.message)) throw error;
    });
  }

  /** `party` is `local`, `cli` or an editor's origin. */
  async setAccess(manager: string, party: string, access: 'none' | 'read' | 'full') {
    const selector = `[id="access ${manager} ${party}"]`;
    await this.page.bringToFront();
    await waitFor(() => this.page.select(selector, access), `${selector} in the popup`);
    const scope = `[id="storage ${manager} ${party}"]`;
    await waitFor(async () => Boolean(await this.page.$(scope)) === (access !== 'none'));
  }

  /** Finds and clicks in one step, since a redraw between the two would leave a dead control. */
  async click(id: string) {
    await this.page.bringToFront();
    const press = (id: string) => (document.getElementById(id)!.click(), true);
    await waitFor(() => this.page.evaluate(press, id), id);
  }

  text() {
    return this.page.$eval('body', (body) => body.innerText);
  }

  close() {
    return this.page.close();
  }
}
