import assert from 'node:assert/strict';
import { once } from 'node:events';
import { mkdirSync, symlinkSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { tempFolder } from '../../test/support/temp-folder.ts';
import { makePrivateFolder, socketOf } from './firefox/address.ts';
import { isInUse, isLocked } from './locks.ts';

describe("a profile's lock", () => {
  for (const lock of ['lockfile', 'firefox/parent.lock']) {
    it(`on Windows is ${lock}, while a browser holds it`, async () => {
      const profile = tempFolder({ [lock]: '' });
      const busy = Object.assign(new Error('busy'), { code: 'EBUSY' });
      const held = (file: string) =>
        file === join(profile, lock) ? Promise.reject(busy) : open(file);
      assert.equal(await isInUse(profile, 'win32', held), true);
      assert.equal(await isInUse(profile, 'win32'), false);
    });
  }

  for (const platform of ['linux', 'darwin'] as const) {
    it(`on ${platform} is Chromium's link to a live process`, async () => {
      const profile = tempFolder();
      assert.equal(await isLocked(profile, platform), false);
      symlinkSync(`host-${process.pid}`, join(profile, 'SingletonLock'));
      assert.equal(await isLocked(profile, platform), true);
    });
  }

  it('on macOS is the socket of a Firefox that we started', async () => {
    const profile = tempFolder();
    await makePrivateFolder(socketOf(profile));
    const server = createServer().listen(socketOf(profile));
    try {
      await once(server, 'listening');
      assert.equal(await isLocked(profile, 'darwin'), false);
      mkdirSync(join(profile, 'firefox'));
      assert.equal(await isLocked(profile, 'darwin'), true);
    } finally {
      server.close();
    }
    assert.equal(await isLocked(profile, 'darwin'), false);
  });
});
