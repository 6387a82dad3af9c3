import { mkdir, readFile, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import * as v from 'valibot';
import { messageOf } from '../shared/protocol/errors.ts';
import { openVersioned } from '../shared/versioned.ts';
import { retryWhileHeld } from './files/held.ts';
import { hasCode } from './system-errors.ts';
import { listenOnFreePort, listenOnLoopback, type LoopbackServer } from './workbench/loopback.ts';
import { localSite, type SiteContent } from './workbench/site.ts';

const FORMAT = 1;
const schema = v.object({
  port: v.pipe(v.number(), v.integer(), v.minValue(1024), v.maxValue(65_535)),
});

export async function createProfile(profile: string): Promise<void> {
  await mkdir(profile, { recursive: true, mode: 0o700 }).catch((error: unknown) => {
    throw new Error(
      `Cannot use ${profile} as a profile (${messageOf(error)}). Give --profile a folder that you can write to.`,
    );
  });
}

/** Serves on the profile's own port: the browser keeps unsaved text by origin. */
export async function serveOnProfilePort(
  profile: string,
  content: SiteContent,
): Promise<LoopbackServer> {
  const file = join(profile, 'monkeybridge.json');
  const kept = openVersioned(await readJson(file), { what: file, format: FORMAT, schema });
  if (kept) {
    const server = await listenOnLoopback(kept.port, localSite(kept.port, content));
    if (server) return server;
    throw new Error(
      `Port ${kept.port} is in use, and this profile's unsaved text lives with that port. Stop the program that holds it. ` +
        `Or remove ${file} to take another port: saved scripts are kept, unsaved text is left behind.`,
    );
  }
  const server = await listenOnFreePort((port) => localSite(port, content));
  try {
    await writeFile(`${file}.new`, `${JSON.stringify({ format: FORMAT, port: server.port })}\n`);
    await retryWhileHeld(() => rename(`${file}.new`, file));
    return server;
  } catch (error) {
    server.close();
    throw error;
  }
}

/** Undefined for a missing file, and null for one that is not JSON. */
async function readJson(file: string): Promise<unknown> {
  try {
    return JSON.parse(await readFile(file, 'utf8'));
  } catch (error) {
    if (hasCode(error, 'ENOENT')) return undefined;
    if (error instanceof SyntaxError) return null;
    throw error;
  }
}
