import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';

/**
 * The folder of the built manager that MONKEYBRIDGE_<NAME> names. Call it first in a `describe`:
 * without the variable, the tests of that suite count as skipped.
 */
export function realManager(name: string) {
  const variable = `MONKEYBRIDGE_${name}`;
  const folder = process.env[variable];
  before(function () {
    if (!folder) this.skip();
    else if (!existsSync(join(folder, 'manifest.json'))) {
      throw new Error(`${variable} is ${folder}, which holds no manifest.json.`);
    }
  });
  return resolve(folder ?? '');
}
