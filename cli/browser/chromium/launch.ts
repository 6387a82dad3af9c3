import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { readlink, rm } from 'node:fs/promises';
import { connect } from 'node:net';
import { join } from 'node:path';
import type { Readable, Writable } from 'node:stream';
import { messageOf } from '../../../shared/protocol/errors.ts';
import { within } from '../../waiting.ts';
import type { OwnBrowser } from '../browser.ts';
import { Cdp } from './cdp.ts';
import { OwnChromium } from './own-chromium.ts';
import { PORT_FILE } from './running.ts';

const CLOSE_MS = 20_000;
const KEPT_LOG_CHARACTERS = 1500;

export interface LaunchOptions {
  executable: string;
  profile: string;
  headless: boolean;
  debugPort?: number;
  /** Closes the browser. */
  signal?: AbortSignal;
}

/** Launches over a pipe: no port is open unless asked for, and the browser ends when we do. */
export async function launchChromium(options: LaunchOptions): Promise<OwnBrowser> {
  const { executable, profile, signal } = options;
  await rm(join(profile, PORT_FILE), { force: true });
  signal?.throwIfAborted();
  const child = spawn(executable, flagsFor(options), {
    stdio: ['ignore', 'ignore', 'pipe', 'pipe', 'pipe'],
    // In a group of its own, Ctrl+C reaches only us, and we close it in good order.
    detached: process.platform !== 'win32',
  });
  const ended = watchEnd(child);
  const cdp = connectPipe(child.stdio[3] as Writable, child.stdio[4] as Readable);
  void ended.then(() => cdp.end());

  const shutDown = async (): Promise<void> => {
    // Closing, unlike killing, lets the browser write out its extensions' storage.
    void cdp.send('Browser.close').catch(() => undefined);
    await within(CLOSE_MS, 'The browser did not close.', ended).catch(() => undefined);
    killGroup(child);
    await ended;
    for (const stream of child.stdio) stream?.destroy();
  };
  let closing: Promise<void> | undefined;
  const close = (): Promise<void> => (closing ??= shutDown());
  signal?.addEventListener('abort', () => void close());

  try {
    const browser = new OwnChromium(cdp, close, ended);
    await browser.turnOnDeveloperMode();
    return browser;
  } catch (error) {
    await close();
    throw new Error(
      `${executable} did not start as a Chromium browser. Close any browser that uses ${profile}, or name another with --browser.\n` +
        ((await ended) ?? messageOf(error)),
      { cause: error },
    );
  }
}

/** A second browser on a profile would hand over to the first, and open a window there. */
export async function refuseProfileInUse(profile: string): Promise<void> {
  try {
    const socket = connect(await readlink(join(profile, 'SingletonSocket')));
    await once(socket, 'connect');
    socket.destroy();
  } catch {
    return;
  }
  throw new Error(
    `The profile ${profile} is in use. Close its browser, or name another with --profile.`,
  );
}

function flagsFor({ profile, headless, debugPort }: LaunchOptions): string[] {
  return [
    `--user-data-dir=${profile}`,
    '--remote-debugging-pipe',
    '--enable-unsafe-extension-debugging',
    '--no-first-run',
    '--no-default-browser-check',
    '--hide-crash-restore-bubble',
    ...(headless ? ['--headless', '--window-size=1280,800'] : []),
    ...(debugPort === undefined ? [] : [`--remote-debugging-port=${debugPort}`]),
    // Chromium refuses to run its sandbox as root.
    ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
    'about:blank',
  ];
}

/** Messages on the pipe end in a NUL. */
function connectPipe(toBrowser: Writable, fromBrowser: Readable): Cdp {
  const cdp = new Cdp((message) => toBrowser.write(`${message}\0`));
  let unfinished = '';
  fromBrowser.setEncoding('utf8').on('data', (chunk: string) => {
    const [first = '', ...others] = chunk.split('\0');
    const messages = [unfinished + first, ...others];
    unfinished = messages.pop() ?? '';
    for (const message of messages) cdp.receive(message);
  });
  for (const stream of [toBrowser, fromBrowser]) stream.on('error', () => cdp.end());
  return cdp;
}

function watchEnd(child: ChildProcess): Promise<string | undefined> {
  let log = '';
  child.stderr?.setEncoding('utf8').on('data', (chunk: string) => {
    log = (log + chunk).slice(-KEPT_LOG_CHARACTERS);
  });
  return new Promise((resolve) => {
    child.on('error', (error) => resolve(error.message));
    child.on('exit', (code, signal) => {
      const how = signal ?? `exit code ${code}`;
      resolve(code === 0 ? undefined : `The browser ended with ${how}.\n${log}`.trim());
    });
  });
}

function killGroup(child: ChildProcess): void {
  try {
    if (process.platform === 'win32') child.kill();
    else if (child.pid) process.kill(-child.pid, 'SIGKILL');
  } catch {
    // Nothing was left.
  }
}
