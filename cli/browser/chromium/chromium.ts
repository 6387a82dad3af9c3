import { poll } from '../../waiting.ts';
import type { Browser, InstalledExtension } from '../browser.ts';
import { evaluateIn, GoneError, type Cdp, type Send } from './cdp.ts';

const LOAD_MS = 30_000;

const LIST_EXTENSIONS = `chrome.developerPrivate
  .getExtensionsInfo({ includeDisabled: true, includeTerminated: true })
  .then((all) => all.map(({ id, name, state, location, path }) => ({
    id, name, enabled: state === 'ENABLED', folder: location === 'UNPACKED' ? path : undefined,
  })))`;

export class Chromium implements Browser {
  readonly family = 'chromium';

  constructor(
    protected readonly cdp: Cdp,
    readonly close: () => Promise<void>,
  ) {}

  async listExtensions(): Promise<InstalledExtension[]> {
    return (await this.onExtensionsPage(LIST_EXTENSIONS)) as InstalledExtension[];
  }

  async evaluate(extensionId: string, script: string): Promise<unknown> {
    const worker = (await this.findWorker(extensionId)) ?? (await this.wake(extensionId));
    return this.cdp.withTarget(worker, async (send) => {
      // A worker is listed before it has its extension APIs.
      await poll(() => evaluateIn(send, 'Boolean(globalThis.chrome?.runtime?.id)'), LOAD_MS);
      return evaluateIn(send, script);
    });
  }

  /** Only the browser's own extensions page has `chrome.developerPrivate`. */
  protected onExtensionsPage(script: string): Promise<unknown> {
    return this.withPage({ url: 'chrome://extensions/', background: true }, async (send) => {
      const hasApi = (): Promise<unknown> =>
        evaluateIn(send, 'Boolean(globalThis.chrome?.developerPrivate)').catch((error: unknown) => {
          // Any other error comes from asking in the middle of the page's navigation.
          if (error instanceof GoneError) throw error;
        });
      if (await poll(hasApi, LOAD_MS)) return evaluateIn(send, script);
      throw new Error('chrome://extensions did not open. Check that no policy blocks it.');
    });
  }

  protected async withPage<T>(
    page: { url: string; background: true; hidden?: true },
    work: (send: Send) => Promise<T>,
  ): Promise<T> {
    const { targetId } = await this.cdp.send('Target.createTarget', page);
    try {
      return await this.cdp.withTarget(targetId, work);
    } finally {
      await this.closePage(targetId).catch(() => undefined);
    }
  }

  /** The browser answers before the page is gone, and it could be taken for another meanwhile. */
  private async closePage(targetId: string): Promise<void> {
    await this.cdp.send('Target.closeTarget', { targetId });
    await poll(async () => {
      const { targetInfos } = await this.cdp.send('Target.getTargets', {});
      return targetInfos.every((target) => target.targetId !== targetId);
    }, LOAD_MS);
  }

  private async findWorker(extensionId: string): Promise<string | undefined> {
    const { targetInfos } = await this.cdp.send('Target.getTargets', {});
    return targetInfos.find(
      ({ type, url }) =>
        ['service_worker', 'background_page'].includes(type) &&
        url.startsWith(`chrome-extension://${extensionId}/`),
    )?.targetId;
  }

  /** A sleeping worker is no target, and only a page's session can start one. */
  private wake(extensionId: string): Promise<string> {
    return this.withPage({ url: 'about:blank', background: true, hidden: true }, async (send) => {
      await send('ServiceWorker.enable');
      const worker = await poll(async () => {
        await send('ServiceWorker.startWorker', { scopeURL: `chrome-extension://${extensionId}/` });
        return this.findWorker(extensionId);
      }, LOAD_MS);
      if (worker) return worker;
      throw new Error(
        `The background of extension ${extensionId} does not start. See its errors on chrome://extensions.`,
      );
    });
  }
}
