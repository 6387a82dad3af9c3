import { launchChromium } from '../../cli/browser/chromium/launch.ts';
import { dist } from './cli.ts';
import { tempFolder } from './temp-folder.ts';
import { browserWrapper, driveBrowser } from './test-browser.ts';
import { serveVscodeDev, type Pages } from './vscode-dev.ts';

export interface EverydayOptions {
  /** Unpacked extensions. They may run user scripts, and nothing is attached or allowed. */
  load?: string[];
  withoutBridge?: boolean;
  profile?: string;
  /** Pages to serve beside https://vscode.dev, by https URL. */
  pages?: Pages;
}

export type EverydayBrowser = Awaited<ReturnType<typeof launchEverydayBrowser>>;

/** A browser that `start` did not open, with remote debugging on. It can reach "vscode.dev". */
export async function launchEverydayBrowser(options: EverydayOptions = {}) {
  const profile = options.profile ?? tempFolder();
  const vscodeDev = await serveVscodeDev(options.pages);
  const launching = launchChromium({
    executable: browserWrapper(vscodeDev),
    profile,
    headless: true,
    debugPort: 0,
  });
  async function stop() {
    vscodeDev.close();
    await (await launching).close();
  }

  try {
    const chromium = await launching;
    if (!options.withoutBridge) await chromium.loadExtension(dist.bridge);
    const load = (folder: string) => chromium.loadExtension(folder);
    for (const folder of options.load ?? []) await load(folder);
    return { ...(await driveBrowser(profile)), load, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
