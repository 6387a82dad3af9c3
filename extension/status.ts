import type { BridgeClient } from '../shared/protocol/client.ts';
import type { Trouble } from '../shared/protocol/client-messages.ts';
import { isWarning, trouble } from '../shared/troubles.ts';
import type { Listings } from './files/listings.ts';

/** What stands between this editor and the managers that it asked for, the gravest first. */
export function currentTroubles(
  client: BridgeClient,
  listings: Listings,
  version: string,
): Trouble[] {
  const { status } = client;
  if (!status) return [trouble('no-bridge')];
  const unlisted = [...listings.all.values()].flatMap(({ manager, error, live }) =>
    error && live ? trouble('no-list', manager.name, error) : [],
  );
  return [
    ...(status.version === version ? [] : [trouble('other-version', status.version)]),
    ...status.troubles,
    ...unlisted,
  ].sort((a, b) => Number(isWarning(a)) - Number(isWarning(b)));
}
