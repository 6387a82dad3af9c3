import type { PlacedBrowser } from '../../shared/host/messages.ts';
import { managerNamed } from '../../shared/managers.ts';
import { messageOf } from '../../shared/protocol/errors.ts';
import { attachManager } from '../attaching/attach.ts';
import type { Browser } from '../browser/browser.ts';
import { connectToChromium, readDebuggerUrl, TURN_ON } from '../browser/chromium/running.ts';
import { socketOf } from '../browser/firefox/address.ts';
import { connectToFirefox, notListening } from '../browser/firefox/running.ts';
import type { Dist } from '../paths.ts';

/** Loads the adapters again, each by itself. Resolves to why some failed, by extension id. */
export async function reattach(
  where: PlacedBrowser,
  managers: { id: string; kind: string }[],
  dist: Dist,
): Promise<Record<string, string>> {
  const browser = await connectTo(where);
  try {
    const extensions = await browser.listExtensions();
    const failures: Record<string, string> = {};
    const attach = async (id: string, kind: string): Promise<void> => {
      const manager = managerNamed(kind);
      const extension = extensions.find((it) => it.id === id);
      if (manager?.reach !== 'adapter') throw new Error(`There is no adapter for "${kind}".`);
      if (!extension) throw new Error(`${manager.name} is no longer installed in this browser.`);
      if (!extension.enabled) {
        throw new Error(`${manager.name} is disabled. Turn it on, and try again.`);
      }
      await attachManager(browser, { manager, extension }, dist);
    };
    await Promise.all(
      managers.map(({ id, kind }) =>
        attach(id, kind).catch((error: unknown) => (failures[id] = messageOf(error))),
      ),
    );
    return failures;
  } finally {
    await browser.close();
  }
}

async function connectTo({ family, profile, debuggerAddress }: PlacedBrowser): Promise<Browser> {
  if (profile === undefined) {
    throw new Error(
      'Monkeybridge does not know this browser\'s folder yet. Run "monkeybridge connect" in a terminal once.',
    );
  }
  if (family === 'firefox') {
    const address = debuggerAddress ?? socketOf(profile);
    const firefox = await connectToFirefox(address, () => undefined);
    if (firefox) return firefox;
    throw notListening(address);
  }
  if (!(await readDebuggerUrl(profile))) throw new Error(`Remote debugging is off. ${TURN_ON}`);
  return connectToChromium([profile], () => undefined);
}
