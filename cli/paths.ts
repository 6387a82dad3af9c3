import { join } from 'node:path';
import envPaths from 'env-paths';

const user = envPaths('monkeybridge', { suffix: '' });

export const CACHE_FOLDER = user.cache;
export const DEFAULT_PROFILE = join(user.data, 'profile');

/** Where the build puts what the commands load. */
export interface Dist {
  bridge: string;
  playground: string;
  extension: string;
  demoPage: string;
  adapter(kind: string): string;
}

export function distAt(folder: string): Dist {
  return {
    bridge: join(folder, 'bridge-chrome'),
    playground: join(folder, 'playground'),
    extension: join(folder, 'extension'),
    demoPage: join(folder, 'demo.html'),
    adapter: (kind) => join(folder, 'adapters', `${kind}.js`),
  };
}
