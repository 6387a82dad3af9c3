import { poll, within } from '../../waiting.ts';
import type { Browser, InstalledExtension } from '../browser.ts';
import { evaluateIn, GoneError, type Cdp, type Send } from './cdp.ts';

const LOAD_MS = 30_000;
const PROBE_MS = 3000;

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

  async evaluate(extensionId: string, script: string, page?: string): Promise<unknown> {
    // An offscreen document is listed as a background too, but has only a few of the APIs.
    const sign = page === undefined ? 'getManifest' : 'id';
    const answer = await poll(async () => {
      for (const worker of await this.findWorkers(extensionId, page)) {
        const answer = await this.evaluateIfLive(worker, script, sign);
        if (answer) return answer;
      }
      await this.wake(extensionId);
      return undefined;
    }, LOAD_MS);
    if (answer) return answer.value;
    throw new Error(
      `The background of extension ${extensionId} does not answer. See its errors on chrome://extensions.`,
    );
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

  /**
   * A worker is listed before it has its extension APIs, and also after it has stopped, when it
   * never answers. So a harmless probe goes first, and the script itself is sent at most once.
   */
  private async evaluateIfLive(
    worker: string,
    script: string,
    sign: string,
  ): Promise<{ value: unknown } | undefined> {
    let sent = false;
    try {
      return await this.cdp.withTarget(worker, async (send) => {
        const probe = evaluateIn(send, `Boolean(globalThis.chrome?.runtime?.${sign})`);
        if (!(await within(PROBE_MS, 'The worker is silent.', probe))) return undefined;
        sent = true;
        return { value: await evaluateIn(send, script) };
      });
    } catch (error) {
      if (sent) throw error;
      return undefined;
    }
  }

  private async findWorkers(extensionId: string, page = ''): Promise<string[]> {
    const { targetInfos } = await this.cdp.send('Target.getTargets', {});
    return targetInfos
      .filter(({ type }) => ['service_worker', 'background_page'].includes(type))
      .filter(({ url }) => url.startsWith(`chrome-extension://${extensionId}/${page}`))
      .map(({ targetId }) => targetId);
  }

  /** A sleeping worker is no target, and only a page's session can start one. */
  private async wake(extensionId: string): Promise<void> {
    await this.withPage({ url: 'about:blank', background: true, hidden: true }, async (send) => {
      await send('ServiceWorker.enable');
      await poll(async () => {
        await send('ServiceWorker.startWorker', { scopeURL: `chrome-extension://${extensionId}/` });
        return (await this.findWorkers(extensionId)).length > 0;
      }, LOAD_MS);
    });
  }
}
