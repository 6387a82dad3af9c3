import { COMPANION_NAME, PAIRED_MANAGERS } from '../../shared/host/pairing.ts';
import { MANAGERS, managerWithId, type KnownManager } from '../../shared/managers.ts';
import type { InstalledExtension } from '../browser/browser.ts';

export interface FoundManager {
  manager: KnownManager;
  extension: InstalledExtension;
}

/** The manager that an extension says it is, as in "ScriptCat Beta". Any extension can say so. */
export function managerClaimedBy({ name }: InstalledExtension): KnownManager | undefined {
  if (name === COMPANION_NAME) return PAIRED_MANAGERS[0];
  return MANAGERS.find(
    (manager) =>
      manager.reach === 'adapter' &&
      `${name.toLowerCase()} `.startsWith(`${manager.name.toLowerCase()} `),
  );
}

/** The managers with a store id, and those among the extensions that the user vouched for. */
export function recogniseManagers(
  extensions: InstalledExtension[],
  vouchedIds: string[] = [],
): FoundManager[] {
  return extensions.flatMap((extension) => {
    const claimed = vouchedIds.includes(extension.id) ? managerClaimedBy(extension) : undefined;
    const manager = managerWithId(extension.id) ?? claimed;
    return manager ? [{ manager, extension }] : [];
  });
}
