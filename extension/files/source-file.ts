import type { Services } from '../services.ts';
import type { Script } from './catalog.ts';

/** The path at which to open a script's source. */
export function sourceFileOf(_services: Services, script: Script): Promise<string> {
  return Promise.resolve(script.sourceFile);
}
