import type { Browser, Page } from 'puppeteer-core';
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

  /** `party` is `local`, `cli` or an editor's origin. */
  async setAccess(manager: string, party: string, access: 'none' | 'read' | 'full') {
    const selector = `[id="access ${manager} ${party}"]`;
    await this.page.bringToFront();
    await waitFor(() => this.page.select(selector, access), `${selector} in the popup`);
    const scope = `[id="storage ${manager} ${party}"]`;
    await waitFor(async () => Boolean(await this.page.$(scope)) === (access !== 'none'));
  }

  /** Clicks the control with this id. The popup is drawn anew at each change, hence the retry. */
  async click(id: string) {
    await this.page.bringToFront();
    await waitFor(
      () => this.page.$eval(`[id="${id}"]`, (it: HTMLElement) => (it.click(), true)),
      id,
    );
  }

  text() {
    return this.page.$eval('body', (body) => body.innerText);
  }

  close() {
    return this.page.close();
  }
}
