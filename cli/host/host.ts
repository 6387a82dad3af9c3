import { chunked } from '../../shared/host/chunks.ts';
import { Lines } from '../../shared/host/lines.ts';
import { HOST_ACTIONS, HOST_FORMAT, type HostActions } from '../../shared/host/messages.ts';
import type { Link } from '../../shared/protocol/link.ts';
import { dispatch, responder, type Handlers } from '../../shared/protocol/responder.ts';
import type { System } from '../browser/locations.ts';
import type { Dist } from '../paths.ts';
import { listenForCommands } from './socket.ts';

export interface HostOptions {
  system: System;
  dist: Dist;
  /** Where running hosts keep their records. */
  folder: string;
  /** Known where the browser has a launcher for each profile. */
  profile?: string;
}

/** Serves the bridge on its native port. Resolves when the port has closed and all is cleared. */
export async function runHost(port: Link, options: HostOptions): Promise<void> {
  const trunk = chunked(port);
  const lines = new Lines(trunk);
  let listening: Promise<() => void> | undefined;

  const handlers: Handlers<HostActions, undefined> = {
    async begin({ format, profile }) {
      if (format !== HOST_FORMAT) {
        throw new Error(
          'The browser extension and the monkeybridge command are of different releases. Update the older one.',
        );
      }
      listening ??= listenForCommands({ ...options, profile: options.profile ?? profile }, (link) =>
        join(link, lines.open({ role: 'command' })),
      );
      await listening;
      return {};
    },
  };
  trunk.onMessage(
    responder(
      (reply) => trunk.send(reply),
      ({ action }, message) => dispatch(HOST_ACTIONS, handlers, action, message, undefined),
    ),
  );

  await new Promise<void>((resolve) => trunk.onClose(resolve));
  (await listening?.catch(() => undefined))?.();
}

/** The host decides nothing about a command's requests: the bridge checks each one. */
function join(command: Link, line: Link): void {
  command.onMessage((message) => line.send(message as object));
  line.onMessage((message) => command.send(message as object));
  command.onClose(() => line.close());
  line.onClose(() => command.close());
}
