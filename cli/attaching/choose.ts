import { MANAGERS, managerNamed, type KnownManager } from '../../shared/managers.ts';
import type { InstalledExtension } from '../browser/browser.ts';
import { managerClaimedBy, recogniseManagers, type FoundManager } from './recognise.ts';

const ATTACHABLE = MANAGERS.filter(({ reach }) => reach === 'adapter');

/** The manager that `connect NAME` means; undefined for all of them. */
export function attachableNamed(name: string | undefined): KnownManager | undefined {
  if (name === undefined || name === 'all') return undefined;
  const manager = managerNamed(name);
  if (manager?.reach === 'adapter') return manager;
  const problem = manager ? `${manager.name} needs no attaching` : `"${name}" is no known manager`;
  throw new Error(`${problem}. Name one of: ${ATTACHABLE.map(({ kind }) => kind).join(', ')}.`);
}

/** Every enabled manager from a store. An unpacked one has to be asked for by name. */
export function chooseFromStores(extensions: InstalledExtension[]): FoundManager[] {
  const installed = recogniseManagers(extensions).filter((it) => ATTACHABLE.includes(it.manager));
  const enabled = installed.filter(({ extension }) => extension.enabled);
  if (enabled.length > 0) return enabled;
  if (installed[0]) throw disabledError(installed[0].manager);
  const hints = ATTACHABLE.filter((manager) => unpackedCopies(extensions, manager).length > 0).map(
    ({ name, kind }) => `\nTo attach the unpacked ${name}, run: monkeybridge connect ${kind}`,
  );
  const names = ATTACHABLE.map(({ name }) => name).join(', ');
  throw new Error(
    `This browser has no manager from a store. Install one of: ${names}.${hints.join('')}`,
  );
}

/** The manager's store build, or else its one unpacked copy, or the copy with the given id. */
export function chooseNamed(
  extensions: InstalledExtension[],
  manager: KnownManager,
  id?: string,
): FoundManager[] {
  const wanted = extensions.filter((extension) => id === undefined || extension.id === id);
  const fromStore = recogniseManagers(wanted).filter((found) => found.manager === manager);
  const enabledFromStore = fromStore.filter(({ extension }) => extension.enabled);
  if (enabledFromStore.length > 0) return enabledFromStore;

  const unpacked = unpackedCopies(wanted, manager);
  const enabled = unpacked.filter((extension) => extension.enabled);
  if (enabled.length > 1) {
    const choices = enabled.map((it) => `\n  --id ${it.id}  (${it.folder})`).join('');
    throw new Error(`Several unpacked extensions are named ${manager.name}. Add one of:${choices}`);
  }
  if (enabled[0]) return [{ manager, extension: enabled[0] }];
  if (fromStore.length + unpacked.length > 0) throw disabledError(manager);
  throw new Error(
    id === undefined
      ? `${manager.name} is not installed in this browser. Install it, then run this again.`
      : `No ${manager.name} has the id ${id}. Look its id up on the browser's extensions page.`,
  );
}

function unpackedCopies(
  extensions: InstalledExtension[],
  manager: KnownManager,
): InstalledExtension[] {
  return extensions.filter((it) => it.folder !== undefined && managerClaimedBy(it) === manager);
}

function disabledError({ name }: KnownManager): Error {
  return new Error(`${name} is disabled. Turn it on on the extensions page, then run this again.`);
}
