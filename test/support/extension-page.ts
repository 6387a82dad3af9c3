import type { Page } from 'puppeteer-core';
import { waitFor } from './wait-for.ts';

/** Goes to one of an extension's pages. Firefox tells puppeteer of no navigation to those. */
export async function gotoExtensionPage(page: Page, url: string) {
  if (!url.startsWith('moz-extension:')) return void (await page.goto(url));
  page.goto(url, { timeout: 0 }).catch(() => undefined);
  const isThere = (url: string) => location.href === url && document.readyState === 'complete';
  await waitFor(() => page.evaluate(isThere, url), `${url} to load`);
}
