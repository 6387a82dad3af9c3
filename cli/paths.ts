import { join, resolve } from 'node:path';
import envPaths from 'env-paths';
import type { System } from './browser/locations.ts';

const user = envPaths('monkeybridge', { suffix: '' });

export const CACHE_FOLDER = user.cache;
export const DEFAULT_PROFILE = join(user.data, 'profile');

/** Where the native host's launchers and records are kept. */
export function hostFolder({ env }: System): string {
  return resolve(env.MONKEYBRIDGE_HOST_FOLDER || join(user.data, 'host'));
}

/** Where the build puts what the commands load. */
export interface Dist {
  bridge: string;
  playground: string;
  extension: string;
  demoPage: string;
  host: string;
  adapter(kind: string): string;
}

export function distAt(folder: string): Dist {
  return {
    bridge: join(folder, 'bridge-chrome'),
    playground: join(folder, 'playground'),
    extension: join(folder, 'extension'),
    demoPage: join(folder, 'demo.html'),
    host: join(folder, 'host.js'),
    adapter: (kind) => join(folder, 'adapters', `${kind}.js`),
  };
}
