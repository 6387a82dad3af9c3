import { Command } from 'commander';
import { BRIDGE_ID } from '../../shared/extension-ids.ts';
import { managerNamed } from '../../shared/managers.ts';
import { messageOf } from '../../shared/protocol/errors.ts';
import { attachManager } from '../attaching/attach.ts';
import { attachableNamed, chooseFromStores, chooseNamed } from '../attaching/choose.ts';
import type { FoundManager } from '../attaching/recognise.ts';
import type { Browser, InstalledExtension } from '../browser/browser.ts';
import { connectToRunning, STEPS, type Whereabouts } from '../browser/running.ts';
import type { Context } from '../context.ts';
import { setUpHost } from '../host/registration.ts';
import { PUBLIC_EDITOR } from '../run/open-editor.ts';
import { pair } from './pair.ts';

interface ConnectOptions extends Whereabouts {
  manager?: string;
  id?: string;
}

export function connectCommand(context: Context): Command {
  return new Command('connect')
    .description('attach the managers in a browser that is already running')
    .argument('[manager]', 'one manager (default: every known one that came from a store)')
    .option('--manager <name>', 'the same as the argument')
    .option('--profile <dir>', "the browser's user-data folder (default: the usual ones)")
    .option('--firefox [address]', "use Firefox, at its debugger's socket or port")
    .option('--id <id>', 'the extension to use, when it is unpacked or several have the name')
    .action((manager: string | undefined, options: ConnectOptions) =>
      connect({ ...options, manager: manager ?? options.manager }, context),
    );
}

async function connect(options: ConnectOptions, context: Context): Promise<void> {
  const { manager, id } = options;
  const known = managerNamed(manager ?? '');
  if (known?.reach === 'pairing') return pair(known, options, context);
  const named = attachableNamed(manager);
  if (id !== undefined && !named) {
    throw new Error('--id needs a manager too: monkeybridge connect MANAGER --id ID');
  }
  const browser = await connectToRunning(options, context.system, context.say);
  try {
    const extensions = await browser.listExtensions();
    requireBridge(browser, extensions, context);
    const chosen = named ? chooseNamed(extensions, named, id) : chooseFromStores(extensions);
    await setUpHost(browser, browser.profile, context);
    await attachAll(browser, chosen, context);
  } finally {
    await browser.close();
  }
}

function requireBridge({ family }: Browser, all: InstalledExtension[], { dist }: Context): void {
  const bridge = all.find(({ id }) => id === BRIDGE_ID[family]);
  if (bridge?.enabled) return;
  const { extensionsPage, load } = STEPS[family];
  throw new Error(
    bridge
      ? `The Monkeybridge extension is disabled. Turn it on at ${extensionsPage}, then run this again.`
      : `The Monkeybridge extension is not installed in this browser. ${load(dist.for(family).bridge)} Then run this again.`,
  );
}

/** Grants nothing: what an editor may reach is decided in the bridge's popup. */
async function attachAll(
  browser: Browser,
  chosen: FoundManager[],
  { dist, say }: Context,
): Promise<void> {
  const kinds = new Set<string>();
  const failures: string[] = [];
  for (const found of chosen) {
    const { manager, extension } = found;
    try {
      const version = await attachManager(browser, found, dist);
      const source = extension.folder === undefined ? '' : `, unpacked in ${extension.folder}`;
      say(`Attached ${manager.name} ${version} (id ${extension.id}${source}).`);
      kinds.add(manager.kind);
    } catch (error) {
      failures.push(messageOf(error));
    }
  }
  if (kinds.size > 0) {
    say(`
Next:
  1. ${STEPS[browser.family].afterwards}
  2. Open ${PUBLIC_EDITOR}/?connectTo=${[...kinds].join(',')}
  3. Allow the editor and the manager in the Monkeybridge popup.
After the browser restarts or the manager updates, press Reconnect in the popup.`);
  }
  if (failures.length > 0) throw new Error(failures.join('\n'));
}
