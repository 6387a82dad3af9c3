import { messageOf } from '../../../shared/protocol/errors.ts';
import { poll } from '../../waiting.ts';
import { UnreachableError, type OwnBrowser } from '../browser.ts';
import { Firefox } from './firefox.ts';
import type { Rdp } from './rdp.ts';

const LOAD_MS = 60_000;
const WINDOW = `Services.wm.getMostRecentWindow('navigator:browser')`;

const ALLOW_USER_SCRIPTS = `
  const { extension } = WebExtensionPolicy.getByID(id);
  if (!extension.manifest.optional_permissions?.includes('userScripts')) return;
  await load('ExtensionPermissions').ExtensionPermissions.add(id, { permissions: ['userScripts'], origins: [] }, extension);`;

const CLEAR_SERVICE_WORKERS = `
  const principal = Services.scriptSecurityManager.createContentPrincipalFromOrigin(origin);
  await load('ServiceWorkerCleanUp').ServiceWorkerCleanUp.removeFromPrincipal(principal);`;

// The browser starts with a blank tab, which would otherwise stay beside ours.
const OPEN_TAB = `
  const { gBrowser } = ${WINDOW};
  const blank = gBrowser.tabs.length === 1 && gBrowser.selectedTab.isEmpty && gBrowser.selectedTab;
  const tab = gBrowser.addTrustedTab(url, { inBackground: background });
  if (!background) gBrowser.selectedTab = tab;
  if (blank) gBrowser.removeTab(blank);
  if (!background) tab.linkedBrowser.focus();
  return tab.linkedBrowser.browserId;`;

const SHOWN_DOCUMENT = `
  const shown = BrowsingContext.getCurrentTopByBrowserId(tab)?.currentWindowGlobal?.documentURI.spec;
  return shown === 'about:blank' ? undefined : shown;`;

export class OwnFirefox extends Firefox implements OwnBrowser {
  constructor(
    rdp: Rdp,
    close: () => Promise<void>,
    readonly ended: Promise<string | undefined>,
  ) {
    super(rdp, close);
  }

  async waitForWindow(): Promise<void> {
    const isUp = `return ${WINDOW}?.gBrowserInit?.delayedStartupFinished`;
    if (!(await poll(() => this.inMainProcess(isUp), LOAD_MS))) {
      throw new Error('Its window did not open.');
    }
  }

  async quit(): Promise<void> {
    await this.inMainProcess('Services.startup.quit(Ci.nsIAppStartup.eForceQuit)');
  }

  /** As a temporary add-on, which needs no signature. prefs.ts keeps its data between runs. */
  async loadExtension(folder: string): Promise<string> {
    const { addonsActor } = await this.rdp.request<{ addonsActor: string }>('root', 'getRoot');
    const { addon } = await this.rdp
      .request<{ addon: { id: string } }>(addonsActor, 'installTemporaryAddon', {
        addonPath: folder,
      })
      .catch((error: unknown) => {
        throw new Error(`The browser refused the extension in ${folder}: ${messageOf(error)}`);
      });
    await this.allowUserScripts(addon.id);
    return addon.id;
  }

  async allowUserScripts(id: string): Promise<void> {
    await this.inMainProcess(ALLOW_USER_SCRIPTS, { id });
  }

  async clearServiceWorkers(origin: string): Promise<void> {
    await this.inMainProcess(CLEAR_SERVICE_WORKERS, { origin });
  }

  async openTab(url: string, { background } = { background: false }): Promise<void> {
    const tab = await this.inMainProcess(OPEN_TAB, { url, background });
    const shown = await poll(() => this.inMainProcess(SHOWN_DOCUMENT, { tab }), LOAD_MS);
    const address = new URL(typeof shown === 'string' ? shown : 'about:neterror?e=netTimeout');
    if (address.protocol !== 'about:') return;
    throw new UnreachableError(`${url} cannot be reached (${address.searchParams.get('e')}).`);
  }
}
