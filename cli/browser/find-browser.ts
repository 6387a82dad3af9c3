import { execFile } from 'node:child_process';
import { accessSync, constants, statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { promisify } from 'node:util';
import type { BrowserFamily } from '../../shared/extension-ids.ts';
import {
  executableCandidates,
  howToGetBrowser,
  namedCandidates,
  type System,
} from './locations.ts';

/** The program that `--browser` names, or else the first installed browser. */
export function findBrowser(system: System, named?: string): string {
  if (named !== undefined) {
    const found = namedCandidates(named, system)
      .map((it) => resolve(it))
      .find(isProgram);
    if (found) return found;
    throw new Error(
      `--browser ${named} is not a program. Give the path of a Chromium browser or of Firefox.`,
    );
  }
  const found = executableCandidates(system).find(isProgram);
  if (found) return found;
  throw new Error(
    `No browser was found. Install Chrome, Chromium, Edge, Brave or Firefox (for example: ${howToGetBrowser(system)}), or name one with --browser PATH.`,
  );
}

/** By the program's name or, if that says nothing, by what it says of itself. */
export async function familyOf(executable: string): Promise<BrowserFamily> {
  const name = basename(executable);
  if (/firefox/i.test(name)) return 'firefox';
  // On Windows, `--version` opens a window.
  if (/chrom|edge|brave/i.test(name) || process.platform === 'win32') return 'chromium';
  const said = await promisify(execFile)(executable, ['--version'], { timeout: 10_000 }).catch(
    () => undefined,
  );
  return /mozilla|firefox/i.test(said?.stdout ?? '') ? 'firefox' : 'chromium';
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
