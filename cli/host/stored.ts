import { randomUUID } from 'node:crypto';
import { mkdir, readdir, readFile, realpath, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import type * as v from 'valibot';
import { openVersioned } from '../../shared/versioned.ts';
import { retryWhileHeld } from '../files/held.ts';
import { hasCode } from '../system-errors.ts';
import { parseJson } from './frames.ts';

/** Writes a file that only the user can open. No reader ever sees half of it. */
export async function writePrivate(path: string, text: string, mode = 0o600): Promise<void> {
  await mkdir(dirname(path), { recursive: true, mode: 0o700 });
  const draft = `${path}.${randomUUID()}`;
  try {
    await writeFile(draft, text, { mode });
    await retryWhileHeld(() => rename(draft, path));
  } finally {
    await rm(draft, { force: true });
  }
}

/** Undefined for a missing file. */
export async function readRecord<Schema extends v.GenericSchema>(
  path: string,
  store: { format: number; schema: Schema },
): Promise<v.InferOutput<Schema> | undefined> {
  const text = await readFile(path, 'utf8').catch(unlessMissing);
  if (text === undefined) return undefined;
  return openVersioned(parseJson(text) ?? null, { ...store, what: path });
}

export async function namesIn(folder: string): Promise<string[]> {
  return (await readdir(folder).catch(unlessMissing)) ?? [];
}

/** One spelling for a folder, however it was named. */
export function canonical(folder: string): Promise<string> {
  return realpath(folder).catch(() => resolve(folder));
}

function unlessMissing(error: unknown): undefined {
  if (hasCode(error, 'ENOENT', 'ENOTDIR')) return undefined;
  throw error;
}
