import { messageOf } from '../../../shared/protocol/errors.ts';
import { UnreachableError, type OwnBrowser } from '../browser.ts';
import type { Cdp } from './cdp.ts';
import { Chromium, SilentError } from './chromium.ts';

export class OwnChromium extends Chromium implements OwnBrowser {
  private firstTabUsed = false;
  /** The folders of loaded extensions that have not been asked anything yet, by id. */
  private readonly untried = new Map<string, string>();

  constructor(
    cdp: Cdp,
    close: () => Promise<void>,
    readonly ended: Promise<string | undefined>,
  ) {
    super(cdp, close);
  }

  /** Without it, an unpacked extension that reloads comes back disabled. */
  async turnOnDeveloperMode(): Promise<void> {
    await this.onExtensionsPage(
      'chrome.developerPrivate.updateProfileConfiguration({ inDeveloperMode: true })',
    );
  }

  async loadExtension(folder: string): Promise<string> {
    await this.allowUserScripts(await this.loadUnpacked(folder));
    // The first load starts the worker that the profile cached in an earlier run, and starts it
    // without `chrome.userScripts`. The second is a reload, which mends both and keeps the storage.
    const id = await this.loadUnpacked(folder);
    this.untried.set(id, folder);
    return id;
  }

  /** On a busy machine, a load now and then leaves a worker that nothing starts but another load. */
  override async evaluate(extensionId: string, script: string, page?: string): Promise<unknown> {
    const folder = this.untried.get(extensionId);
    this.untried.delete(extensionId);
    try {
      return await super.evaluate(extensionId, script, page);
    } catch (error) {
      if (folder === undefined || !(error instanceof SilentError)) throw error;
      await this.loadUnpacked(folder);
      return super.evaluate(extensionId, script, page);
    }
  }

  private async loadUnpacked(folder: string): Promise<string> {
    try {
      return (await this.cdp.send('Extensions.loadUnpacked', { path: folder })).id;
    } catch (error) {
      throw new Error(`The browser refused the extension in ${folder}: ${messageOf(error)}`, {
        cause: error,
      });
    }
  }

  async allowUserScripts(extensionId: string): Promise<void> {
    const update = JSON.stringify({ extensionId, userScriptsAccess: true });
    await this.onExtensionsPage(`chrome.developerPrivate.updateExtensionConfiguration(${update})`);
  }

  async clearServiceWorkers(origin: string): Promise<void> {
    await this.withPage({ url: 'about:blank', background: true, hidden: true }, (send) =>
      send('Storage.clearDataForOrigin', { origin, storageTypes: 'service_workers,cache_storage' }),
    );
  }

  async openTab(url: string, { background } = { background: false }): Promise<void> {
    const targetId =
      (await this.takeFirstTab()) ??
      (await this.cdp.send('Target.createTarget', { url: 'about:blank', background })).targetId;
    const { errorText } = await this.cdp.withTarget(targetId, async (send) => {
      const navigation = await send('Page.navigate', { url });
      // It also takes the keyboard from the address bar.
      if (!background) await send('Page.bringToFront');
      return navigation;
    });
    if (errorText) throw new UnreachableError(`${url} cannot be reached (${errorText}).`);
  }

  /** The browser starts with a blank tab, which would otherwise stay beside ours. */
  private async takeFirstTab(): Promise<string | undefined> {
    if (this.firstTabUsed) return undefined;
    this.firstTabUsed = true;
    const { targetInfos } = await this.cdp.send('Target.getTargets', {});
    return targetInfos.find(({ type, url }) => type === 'page' && url === 'about:blank')?.targetId;
  }
}
