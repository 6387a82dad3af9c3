import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { BRIDGE_ID } from '../../shared/extension-ids.ts';
import { askHost } from '../../shared/host/jobs.ts';
import { COMPANION_NAME, isChromiumId, WHERE_THE_CODE_GOES } from '../../shared/host/pairing.ts';
import type { KnownManager } from '../../shared/managers.ts';
import { messageOf } from '../../shared/protocol/errors.ts';
import { remoteBridge } from '../attaching/bridge-control.ts';
import type { InstalledExtension } from '../browser/browser.ts';
import { connectToChromium, readDebuggerUrl } from '../browser/chromium/running.ts';
import { userDataFolders } from '../browser/locations.ts';
import type { Context } from '../context.ts';
import { hostsOf } from '../host/find-host.ts';
import { reachBridge } from '../host/reach-bridge.ts';
import { registerHost, setUpHost } from '../host/registration.ts';
import { PUBLIC_EDITOR } from '../run/open-editor.ts';

interface PairOptions {
  profile?: string;
  id?: string;
}

/**
 * `connect` for a manager that pairs. It needs no debugger: when neither a running host nor a
 * debugger leads to the bridge, it registers the host, and the popup shows the code.
 */
export async function pair(
  manager: KnownManager,
  options: PairOptions,
  context: Context,
): Promise<void> {
  const { profile, id } = options;
  if (id !== undefined && !isChromiumId(id)) {
    throw new Error(`--id ${id} is no extension id. Look it up on chrome://extensions.`);
  }
  const candidates = profile === undefined ? userDataFolders(context.system) : [resolve(profile)];
  const folders = candidates.filter((folder) => existsSync(folder));
  const code =
    (await codeFromHost(options, context)) ??
    (await codeFromDebugger(folders, manager, id, context));
  if (code === undefined) await register(folders, candidates, context);

  const address = `${PUBLIC_EDITOR}/?connectTo=${manager.aliases?.[0] ?? manager.kind}`;
  const steps = [
    ...(code === undefined
      ? [
          `Install ${COMPANION_NAME}, and load ${context.dist.bridge} on chrome://extensions, if you have not yet.`,
          `Press "Pair ${manager.name}" in the Monkeybridge popup, which then shows a code.`,
        ]
      : []),
    WHERE_THE_CODE_GOES,
    `Open ${address}`,
    `Allow the editor and ${manager.name} in the Monkeybridge popup.`,
  ];
  if (code !== undefined) context.say(`Pairing code: ${code}`);
  context.say(`\nNext:\n${steps.map((step, index) => `  ${index + 1}. ${step}`).join('\n')}`);
}

async function codeFromHost(
  { profile, id }: PairOptions,
  { system }: Context,
): Promise<string | undefined> {
  if ((await hostsOf(system, profile)).length === 0) return undefined;
  const done = new AbortController();
  try {
    const client = await reachBridge(system, { profile, signal: done.signal });
    return (await askHost(client, 'pair', { id })).code;
  } finally {
    done.abort();
  }
}

async function codeFromDebugger(
  folders: string[],
  manager: KnownManager,
  id: string | undefined,
  context: Context,
): Promise<string | undefined> {
  const addresses = await Promise.all(folders.map(readDebuggerUrl));
  if (id === undefined && !addresses.some(Boolean)) return undefined;
  const browser = await connectToChromium(folders, context.say).catch((error: unknown) => {
    if (id === undefined) return undefined;
    throw new Error(
      `Naming an unpacked ${COMPANION_NAME} takes remote debugging, once. ${messageOf(error)}`,
    );
  });
  if (!browser) return undefined;
  try {
    const extensions = await browser.listExtensions();
    if (!extensions.some((it) => it.id === BRIDGE_ID.chromium && it.enabled)) return undefined;
    const companion = chooseCompanion(extensions, id === undefined ? manager.ids.chromium : [id]);
    await setUpHost(browser, browser.profile, context);
    await remoteBridge(browser).trustCompanion(companion.id);
    return await remoteBridge(browser).offerPairing();
  } finally {
    await browser.close();
  }
}

function chooseCompanion(extensions: InstalledExtension[], ids: string[] = []): InstalledExtension {
  const found = extensions.find(({ id, enabled }) => enabled && ids.includes(id));
  if (found) return found;
  const hints = extensions
    .filter(({ name, enabled, folder }) => enabled && name === COMPANION_NAME && folder)
    .map(({ id, folder }) => `\nFor the unpacked one in ${folder}, add: --id ${id}`);
  throw new Error(
    `${COMPANION_NAME} (id ${ids.join(' or ')}) is not installed, or is disabled. Install it or turn it on, then run this again.${hints.join('')}`,
  );
}

async function register(folders: string[], looked: string[], context: Context): Promise<void> {
  if (folders.length === 0) {
    throw new Error(
      `No browser keeps its data here. Name its user-data folder with --profile:\n  ${looked.join('\n  ')}`,
    );
  }
  for (const profile of folders) {
    await registerHost({ family: 'chromium', profile }, context);
    context.say(`Registered the native host for ${profile}.`);
  }
}
