// Site access can be withheld in any browser, and Firefox may install an add-on without it. The
// bridge's scripts then never reach the editor, so only the popup can say why.
import browser from 'webextension-polyfill';
import { trouble } from '../../shared/troubles.ts';
import { element } from '../element.ts';

/** Keeps `place` filled with the cause and a button for as long as access is missing. */
export function showSiteAccess(
  place: HTMLElement,
  attempt: (action: Promise<unknown>) => void,
): void {
  const wanted = { origins: browser.runtime.getManifest().host_permissions };
  const { summary, advice } = trouble('no-site-access');
  // The browser takes the request only in the very turn of the click.
  const ask = (): void => attempt(browser.permissions.request(wanted));
  const note = element(
    'section',
    { role: 'alert' },
    element('p', {}, element('strong', { className: 'warning' }, `${summary}. `), advice),
    element('button', { id: 'allow-sites', onclick: ask }, 'Allow site access'),
  );
  const check = async (): Promise<void> =>
    place.replaceChildren(...((await browser.permissions.contains(wanted)) ? [] : [note]));
  for (const event of [browser.permissions.onAdded, browser.permissions.onRemoved]) {
    event.addListener(() => attempt(check()));
  }
  attempt(check());
}
