import { accessSync, constants, statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { executableCandidates, howToGetBrowser, onPath, type System } from './locations.ts';

/** The program that `--browser` names, or else the first installed browser. */
export function findBrowser(system: System, named?: string): string {
  if (named !== undefined) {
    const isBareName = basename(named) === named;
    const found = [...(isBareName ? onPath(named, system) : []), resolve(named)].find(isProgram);
    if (found) return found;
    throw new Error(`--browser ${named} is not a program. Give the path of a Chromium browser.`);
  }
  const found = executableCandidates(system).find(isProgram);
  if (found) return found;
  throw new Error(
    `No browser was found. Install Chrome, Chromium, Edge or Brave (for example: ${howToGetBrowser(system)}), or name one with --browser PATH.`,
  );
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
