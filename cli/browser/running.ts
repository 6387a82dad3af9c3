// Finds the browser that `connect` means.
import { resolve } from 'node:path';
import type { BrowserFamily } from '../../shared/extension-ids.ts';
import { DATA_FOLDER } from '../paths.ts';
import type { Browser } from './browser.ts';
import { connectToChromium, SWITCH_PAGE } from './chromium/running.ts';
import { makePrivateFolder, socketOf, type DebuggerAddress } from './firefox/address.ts';
import { connectToFirefox, notListening } from './firefox/running.ts';
import { userDataFolders, type System } from './locations.ts';

// Windows has no Unix sockets. This is Firefox's own default.
const WINDOWS_PORT = 6000;

/** What the user does in each browser, as the commands tell it. */
export const STEPS = {
  chromium: {
    extensionsPage: 'chrome://extensions',
    load: (folder) =>
      `Open chrome://extensions, turn on Developer mode, choose "Load unpacked" and pick ${folder}.`,
    afterwards: `Turn the switch at ${SWITCH_PAGE} off again.`,
  },
  firefox: {
    extensionsPage: 'about:addons',
    load: (folder) =>
      `Open about:debugging#/runtime/this-firefox, choose "Load Temporary Add-on" and pick manifest.json in ${folder}.`,
    afterwards: 'Leave Firefox open. Its debugger listens until it quits.',
  },
} satisfies Record<BrowserFamily, { load(folder: string): string; [step: string]: unknown }>;

export interface Whereabouts {
  profile?: string;
  /** The socket or port of Firefox's debugger, or true for the usual one. */
  firefox?: string | true;
}

/**
 * Without `firefox`, it takes a Firefox that listens on the usual socket, and else a Chromium. For
 * Firefox, the `profile` that comes back is the folder that the usual socket is found by.
 */
export async function connectToRunning(
  { profile, firefox }: Whereabouts,
  system: System,
  report: (line: string) => void,
): Promise<Browser & { profile: string; debuggerAddress?: DebuggerAddress }> {
  const folder = resolve(profile ?? DATA_FOLDER);
  const usual = socketOf(folder);
  const fallback = firefox && system.platform === 'win32' ? WINDOWS_PORT : usual;
  const address = typeof firefox === 'string' ? parseAddress(firefox) : fallback;
  const browser = await connectToFirefox(address, report);
  if (browser) return Object.assign(browser, { profile: folder, debuggerAddress: address });
  if (firefox === undefined) {
    return connectToChromium(profile === undefined ? userDataFolders(system) : [folder], report);
  }
  // Firefox does not create the folder of its socket.
  if (address === usual) await makePrivateFolder(usual);
  throw notListening(address, system.platform);
}

function parseAddress(text: string): DebuggerAddress {
  if (/^\d{1,5}$/.test(text) && Number(text) > 0 && Number(text) <= 65_535) return Number(text);
  if (text.includes('/')) return resolve(text);
  throw new Error(
    `--firefox takes a port or the path of a socket, and "${text}" is neither. A manager's name goes before --firefox.`,
  );
}
