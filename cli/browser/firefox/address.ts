// Where Firefox's debugger listens: the path of a Unix socket, or a port on 127.0.0.1.
import { once } from 'node:events';
import { mkdir, stat } from 'node:fs/promises';
import { connect, type Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { createHash } from 'node:crypto';
import { hasCode } from '../../system-errors.ts';

export type DebuggerAddress = string | number;

// macOS allows 103 bytes, Linux 107.
const LONGEST_SOCKET_PATH = 100;

/** Where `start` has the debugger of this profile listen. Windows has no such sockets. */
export function socketOf(profile: string): string {
  const inProfile = join(profile, 'firefox-debugger', 'socket');
  if (Buffer.byteLength(inProfile) <= LONGEST_SOCKET_PATH) return inProfile;
  const name = createHash('sha256').update(profile).digest('hex').slice(0, 16);
  return join(tmpdir(), `monkeybridge-${name}`, 'socket');
}

/** Firefox lets everyone use its socket, so the folder has to keep other users out. */
export async function makePrivateFolder(socket: string): Promise<void> {
  await mkdir(dirname(socket), { recursive: true, mode: 0o700 });
  if (await isInPrivateFolder(socket)) return;
  throw new Error(
    `Other users can open ${dirname(socket)}, where Firefox's debugger would listen. Remove that folder.`,
  );
}

async function isInPrivateFolder(socket: string): Promise<boolean> {
  const { uid, mode } = await stat(dirname(socket));
  return uid === process.getuid?.() && (mode & 0o077) === 0;
}

/** Undefined if nothing listens there. */
export async function dial(address: DebuggerAddress): Promise<Socket | undefined> {
  const socket = typeof address === 'number' ? connect(address, '127.0.0.1') : connect(address);
  try {
    await once(socket, 'connect');
    return socket;
  } catch (error) {
    if (hasCode(error, 'ENOENT', 'ENOTDIR', 'ENOTSOCK', 'ECONNREFUSED')) return undefined;
    throw error;
  }
}
