import { poll } from '../../waiting.ts';
import type { Browser, InstalledExtension } from '../browser.ts';
import { fromOutcome, RemoteConsole, TO_OUTCOME } from './console.ts';
import type { Rdp } from './rdp.ts';

const LOAD_MS = 30_000;
const MAIN_PROCESS = 0;

interface Page {
  processId: number;
  windowId: number;
}

const LIST_EXTENSIONS = `
  const all = await load('AddonManager').AddonManager.getAddonsByTypes(['extension']);
  return all.filter(({ hidden }) => !hidden).map((addon) => ({
    id: addon.id,
    name: addon.name,
    enabled: addon.isActive,
    folder: addon.temporarilyInstalled ? addon.sourceURI?.QueryInterface(Ci.nsIFileURL).file.path : undefined,
  }));`;

const WAKE_BACKGROUND = `
  const extension = WebExtensionPolicy.getByID(id)?.extension;
  await extension?.wakeupBackground?.();
  const page = extension?.backgroundContext?.xulBrowser?.browsingContext?.currentWindowGlobal;
  return page && { processId: Math.max(page.osPid, 0), windowId: page.innerWindowId };`;

// As the developer tools do it, but without their watcher of an add-on: that keeps an event page
// from ever idling, and never answers a second client.
const EVALUATE_IN_PAGE = `
  const { setInterval, clearInterval } = load('Timer');
  const page = Cu.getGlobalForObject(setInterval).WindowGlobalChild.getByInnerWindowId(windowId);
  if (page?.browsingContext.window?.document.readyState !== 'complete') return undefined;
  const tools = Cu.Sandbox(Services.scriptSecurityManager.getSystemPrincipal(), { freshCompartment: true });
  load('jsdebugger').addDebuggerToGlobal(tools);
  const global = new tools.Debugger().makeGlobalObjectReference(page.browsingContext.window);
  const completion = global.executeInGlobal(script);
  const settled = global.executeInGlobalWithBindings(
    ${JSON.stringify(`(threw ? Promise.reject(it) : Promise.resolve(it))${TO_OUTCOME}`)},
    { threw: 'throw' in completion, it: completion.throw ?? completion.return },
  );
  let watch;
  return new Promise((resolve, reject) => {
    settled.return.unsafeDereference().then(resolve);
    watch = setInterval(() => page.isClosed && reject('The page has stopped.'), 200);
  }).finally(() => clearInterval(watch));`;

export class Firefox implements Browser {
  readonly family = 'firefox';
  private readonly consoles = new Map<number, Promise<RemoteConsole>>();

  constructor(
    protected readonly rdp: Rdp,
    readonly close: () => Promise<void>,
  ) {}

  async listExtensions(): Promise<InstalledExtension[]> {
    return (await this.inMainProcess(LIST_EXTENSIONS)) as InstalledExtension[];
  }

  async evaluate(id: string, script: string): Promise<unknown> {
    const json = await poll(async () => {
      const page = (await this.inMainProcess(WAKE_BACKGROUND, { id })) as Page | undefined;
      if (!page) return undefined;
      const remote = await this.consoleOf(page.processId);
      return remote.call(EVALUATE_IN_PAGE, { windowId: page.windowId, script });
    }, LOAD_MS);
    if (typeof json === 'string') return fromOutcome(json);
    throw new Error(
      `The background of extension ${id} does not answer. See its errors on about:debugging.`,
    );
  }

  async inMainProcess(body: string, values?: Record<string, unknown>): Promise<unknown> {
    return (await this.consoleOf(MAIN_PROCESS)).call(body, values);
  }

  private consoleOf(processId: number): Promise<RemoteConsole> {
    const opened = this.consoles.get(processId) ?? this.openConsole(processId);
    this.consoles.set(processId, opened);
    opened.catch(() => this.consoles.delete(processId));
    return opened;
  }

  private async openConsole(id: number): Promise<RemoteConsole> {
    const { processDescriptor } = await this.rdp.request<{ processDescriptor: { actor: string } }>(
      'root',
      'getProcess',
      { id },
    );
    const { process } = await this.rdp.request<{ process: { consoleActor: string } }>(
      processDescriptor.actor,
      'getTarget',
    );
    return new RemoteConsole(this.rdp, process.consoleActor);
  }
}
