import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type RequestListener, type Server } from 'node:http';
import type { Duplex } from 'node:stream';
import { hasCode } from '../system-errors.ts';

// Below the ports that systems hand to outgoing connections, so that it is free again next time.
const PORT_RANGE = [20_000, 32_000] as const;
const PORT_TRIES = 50;

type UpgradeListener = (request: IncomingMessage, socket: Duplex, head: Buffer) => void;

export interface LoopbackServer {
  port: number;
  close(): void;
}

/**
 * Listens on both addresses that `localhost` can mean, so that no other program can answer for that
 * origin. Undefined if the port is taken on either.
 */
export async function listenOnLoopback(
  port: number,
  listener: RequestListener,
  upgrade?: UpgradeListener,
): Promise<LoopbackServer | undefined> {
  const servers: Server[] = [];
  const close = (): void => servers.forEach((server) => server.close().closeAllConnections());
  for (const address of ['127.0.0.1', '::1']) {
    const server = createServer(listener).listen(port, address);
    if (upgrade) server.on('upgrade', upgrade);
    try {
      await once(server, 'listening');
      servers.push(server);
    } catch (error) {
      const lacksIpv6 = address === '::1' && hasCode(error, 'EADDRNOTAVAIL', 'EAFNOSUPPORT');
      if (lacksIpv6) continue;
      close();
      if (hasCode(error, 'EADDRINUSE', 'EACCES')) return undefined;
      throw error;
    }
  }
  return { port, close };
}

export async function listenOnFreePort(
  listenerFor: (port: number) => RequestListener,
  upgrade?: UpgradeListener,
): Promise<LoopbackServer> {
  for (let tries = 0; tries < PORT_TRIES; tries++) {
    const port = randomInt(...PORT_RANGE);
    const server = await listenOnLoopback(port, listenerFor(port), upgrade);
    if (server) return server;
  }
  throw new Error(`Found no free port from ${PORT_RANGE.join(' to ')}. Check your firewall.`);
}
