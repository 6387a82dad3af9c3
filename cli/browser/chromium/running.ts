import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { WebSocket } from 'ws';
import { hasCode } from '../../system-errors.ts';
import type { Browser } from '../browser.ts';
import { Cdp } from './cdp.ts';
import { Chromium } from './chromium.ts';

export const PORT_FILE = 'DevToolsActivePort';
export const SWITCH_PAGE = 'chrome://inspect/#remote-debugging';
export const TURN_ON = `Open ${SWITCH_PAGE} in the browser (Chrome 144 or later), turn the switch on, and try again.`;
// The handshake lasts until the user has answered the browser's dialog.
const ALLOW_MS = 120_000;

/** The address that a browser with remote debugging on has left in its user-data folder. */
export async function readDebuggerUrl(folder: string): Promise<string | undefined> {
  const file = join(folder, PORT_FILE);
  const text = await readFile(file, 'utf8').catch((error: unknown) => {
    if (!hasCode(error, 'ENOENT', 'ENOTDIR')) throw error;
  });
  if (text === undefined) return undefined;
  const [, port, path] = /^(\d{1,5})\r?\n(\/devtools\/browser[\w/-]*)\s*$/.exec(text) ?? [];
  if (path && Number(port) <= 65_535) return `ws://127.0.0.1:${port}${path}`;
  throw new Error(`${file} is damaged. Remove it. ${TURN_ON}`);
}

/** Connects to the first of these user-data folders whose browser has remote debugging on. */
export async function connectToChromium(
  folders: string[],
  report: (line: string) => void,
): Promise<Browser & { profile: string }> {
  const stale: string[] = [];
  for (const folder of folders) {
    const url = await readDebuggerUrl(folder);
    if (!url) continue;
    report(`Connecting to the browser of ${folder}. If it asks, choose Allow.`);
    const browser = await dial(url);
    if (browser) return Object.assign(browser, { profile: folder });
    stale.push(join(folder, PORT_FILE));
  }
  if (stale.length > 0) {
    throw new Error(
      `No browser answers at the address in ${stale.join(' or ')}: it has closed, or its remote debugging is off again. ${TURN_ON}`,
    );
  }
  throw new Error(
    `Remote debugging is off. ${TURN_ON} For Firefox, add --firefox.\nIf the browser's user-data folder is not listed here, name it with --profile:\n  ${folders.join('\n  ')}`,
  );
}

/** Undefined if no debugger listens there any more. */
function dial(url: string): Promise<Browser | undefined> {
  const socket = new WebSocket(url, { handshakeTimeout: ALLOW_MS, perMessageDeflate: false });
  const cdp = new Cdp((message) => socket.send(message));
  socket.on('message', (data: Buffer) => cdp.receive(data.toString()));
  socket.on('close', () => cdp.end());
  const close = (): Promise<void> => Promise.resolve(socket.terminate());
  return new Promise((resolve, reject) => {
    socket.on('open', () => resolve(new Chromium(cdp, close)));
    socket.on('unexpected-response', (_request, { statusCode }) => {
      if (statusCode !== 403) resolve(undefined);
      else reject(new Error('The browser refused the connection. Try again and choose Allow.'));
      socket.terminate();
    });
    socket.on('error', (error) => {
      // Errors with a code come from a closed port, or from a program that speaks no HTTP.
      if ('code' in error) resolve(undefined);
      else reject(new Error(`The browser did not let us in (${error.message}). Run this again.`));
    });
  });
}
