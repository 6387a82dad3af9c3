import { readdir, stat } from 'node:fs/promises';
import { join, posix } from 'node:path';
import { fileLanguage } from '../../shared/knowledge/dialects.ts';
import { EXTERNAL_FOLDER, TYPINGS_FILE } from '../../shared/layout/script-files.ts';
import { messageOf } from '../../shared/protocol/errors.ts';
import { hasCode } from '../system-errors.ts';

export const PACKAGES_FOLDER = 'node_modules';

/** Hidden names take in git's folder and editors' swap files. */
export const isPassedOver = (name: string): boolean =>
  name.startsWith('.') || name === PACKAGES_FOLDER;

export interface Scan {
  /** Paths from the root, in name order. */
  files: string[];
  /** Folders that may hold more. */
  unread: { file: string; action: 'skipped' | 'failed'; message: string }[];
}

/** Finds the scripts and styles under `root`. */
export async function scan(root: string): Promise<Scan> {
  const found: Scan = { files: [], unread: [] };

  async function enter(folder: string): Promise<void> {
    const entries = await readdir(join(root, folder), { withFileTypes: true });
    // What a script requires may itself be called *.user.js.
    const isPulled = entries.some(({ name }) => name === TYPINGS_FILE);
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const file = posix.join(folder, entry.name);
      if (isPassedOver(entry.name) || (isPulled && entry.name === EXTERNAL_FOLDER)) continue;
      if (entry.isDirectory()) {
        await enter(file).catch((error: unknown) => {
          if (hasCode(error, 'ENOENT')) return;
          found.unread.push({ file, action: 'failed', message: messageOf(error) });
        });
      } else if (fileLanguage(entry.name)) found.files.push(file);
      else if (entry.isSymbolicLink() && (await isFolder(join(root, file)))) {
        const message = 'Links to folders are not followed.';
        found.unread.push({ file, action: 'skipped', message });
      }
    }
  }

  if (await isFolder(root)) await enter('');
  return found;
}

export async function isFolder(path: string): Promise<boolean> {
  return (await stat(path).catch(() => undefined))?.isDirectory() ?? false;
}
