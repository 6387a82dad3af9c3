import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { tempFolder } from '../../test/support/temp-folder.ts';
import { checkOwner, dialHost, listenForCommands, runningHosts } from './socket.ts';

describe("the host's socket", () => {
  const own = `monkeybridge-${process.getuid!()}`;
  let runtime: string, folder: string, accepted: number, stop: (() => void) | undefined;
  beforeEach(() => ([runtime, folder, accepted] = [tempFolder(), tempFolder(), 0]));
  afterEach(() => stop?.());

  async function listen() {
    const system = { platform: process.platform, env: { XDG_RUNTIME_DIR: runtime } };
    stop = await listenForCommands({ system, folder }, () => accepted++);
    return (await runningHosts(folder))[0];
  }

  it("is the user's alone, and leaves nothing behind", async () => {
    mkdirSync(join(runtime, own), { mode: 0o755 });
    const { socket } = await listen();
    const record = join(folder, 'running', readdirSync(join(folder, 'running'))[0]);
    for (const path of [socket, dirname(socket), record])
      assert.equal(statSync(path).mode & 0o77, 0);
    stop!();
    assert.deepEqual([socket, record].filter(existsSync), []);
  });

  it('wants the secrets of its record, on both sides', async () => {
    const host = await listen();
    const dial = (change: object) => dialHost({ ...host, ...change }, () => undefined);
    await assert.rejects(dial({ commandSecret: 'wrong' }), /closed the connection/);
    assert.equal(accepted, 0);
    await assert.rejects(dial({ hostSecret: 'wrong' }), /closed the connection/);
    (await dial({})).close();
  });

  it("refuses a folder that is a link, or another user's", async () => {
    symlinkSync(tempFolder(), join(runtime, own));
    await assert.rejects(listen(), /is a link or belongs to another user/);
    await assert.rejects(checkOwner(folder, process.getuid!() + 1), /another user/);
  });

  it('is cleared away after its host was killed', async () => {
    const socket = join(runtime, 's');
    const die = `require('net').createServer().listen(process.argv[1], () => process.kill(process.pid, 9))`;
    spawnSync(process.execPath, ['-e', die, socket]);
    assert.ok(existsSync(socket));
    const record = join(folder, 'running/dead.json');
    mkdirSync(dirname(record));
    writeFileSync(record, JSON.stringify({ format: 1, socket, commandSecret: '', hostSecret: '' }));
    assert.deepEqual(await runningHosts(folder), []);
    assert.deepEqual([socket, record].filter(existsSync), []);
  });
});
