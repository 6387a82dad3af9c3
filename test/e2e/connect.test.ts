import assert from 'node:assert/strict';
import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { dist, runCli } from '../support/cli.ts';
import { launchEverydayBrowser, type EverydayBrowser } from '../support/everyday-browser.ts';
import { extensionFolder } from '../support/extension-folder.ts';
import { realManager } from '../support/real-manager.ts';
import { slowIt } from '../support/slow.ts';
import { stopWorker } from '../support/stop-worker.ts';
import { tempFolder } from '../support/temp-folder.ts';
import { waitFor } from '../support/wait-for.ts';

const IDLE_MS = 5 * 60_000;

async function refusal(profile: string, ...args: string[]) {
  const { code, stdout, stderr } = await runCli(['connect', '--profile', profile, ...args]);
  assert.equal(code, 1, stdout + stderr);
  assert.doesNotMatch(stdout, /Attached/);
  return stderr;
}

/** A user-data folder whose debugger answers every connection with `status`. */
async function folderAnswering(status: number) {
  const server = createServer((_request, response) => response.writeHead(status).end());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  const folder = tempFolder({ DevToolsActivePort: `${port}\n/devtools/browser/1` });
  return { folder, close: () => server.close() };
}

describe('connect, without a browser to talk to', () => {
  it('says where the switch is', async () => {
    assert.match(await refusal(tempFolder()), /Remote debugging is off.*chrome:\/\/inspect/);
  });

  it('recognises a stale file, whether or not its port has a new owner', async () => {
    const { folder, close } = await folderAnswering(404);
    assert.match(await refusal(folder).finally(close), /No browser answers/);
    assert.match(await refusal(folder), /No browser answers/);
  });

  it('recognises a damaged file', async () => {
    assert.match(await refusal(tempFolder({ DevToolsActivePort: 'soon' })), /is damaged/);
  });

  it('recognises Cancel', async () => {
    const { folder, close } = await folderAnswering(403);
    assert.match(await refusal(folder).finally(close), /refused the connection.*choose Allow/);
  });

  it('lists the managers that it knows', async () => {
    assert.match(await refusal(tempFolder(), 'monkey'), /no known manager.*violentmonkey/);
  });
});

describe('connect, as a browser gains extensions', () => {
  let everyday: EverydayBrowser;
  let lookalike: string;
  before(async () => (everyday = await launchEverydayBrowser({ withoutBridge: true })));
  after(() => everyday?.stop());

  it('says how to install the bridge', async () => {
    const stderr = await refusal(everyday.profile);
    assert.ok(stderr.includes(`"Load unpacked" and pick ${dist.bridge}`), stderr);
  });

  it('says that the manager is not installed', async () => {
    await everyday.load(dist.bridge);
    assert.match(await refusal(everyday.profile, 'violentmonkey'), /is not installed/);
  });

  it('leaves an unpacked namesake alone unless asked', async () => {
    lookalike = await everyday.load(extensionFolder('Violentmonkey'));
    assert.match(await refusal(everyday.profile), /no manager from a store/);
    assert.equal(await everyday.evaluateIn(lookalike, 'typeof monkeybridgeAdapter'), 'undefined');
  });

  it("passes on the adapter's refusal of internals that it does not know", async () => {
    const stderr = await refusal(everyday.profile, 'violentmonkey');
    assert.match(stderr, /Violentmonkey 0\.0\.1 was not attached/);
  });

  it('asks for an id among namesakes', async () => {
    await everyday.load(extensionFolder('Violentmonkey Beta'));
    const stderr = await refusal(everyday.profile, 'violentmonkey');
    assert.ok(stderr.includes(`--id ${lookalike}`), stderr);
  });

  it('says that the manager is disabled', async () => {
    const page = await everyday.browser.newPage();
    await page.goto('chrome://extensions/');
    await page.evaluate(`chrome.management.setEnabled('${lookalike}', false)`);
    await page.close();
    const stderr = await refusal(everyday.profile, 'violentmonkey', '--id', lookalike);
    assert.match(stderr, /is disabled/);
  });

  it('leaves no tab behind', async () => {
    const session = await everyday.browser.target().createCDPSession();
    const tabs = () => session.send('Target.getTargets', { filter: [{ type: 'page' }] });
    await waitFor(async () => (await tabs()).targetInfos.length === 1);
  });
});

describe('connect, on a real Violentmonkey', () => {
  const folder = realManager('VIOLENTMONKEY');
  let everyday: EverydayBrowser;
  before(async () => (everyday = await launchEverydayBrowser({ load: [folder] })));
  after(() => everyday?.stop());

  async function assertWritesWork(name: string) {
    const header = `// ==UserScript==\n// @name ${name}\n// ==/UserScript==\n`;
    const { path } = await everyday.request('violentmonkey', 'put', { value: header });
    const value = `${header}edited();\n`;
    await everyday.request('violentmonkey', 'patch', { path, value });
    const stored = await everyday.evaluateIn(
      everyday.managerId('violentmonkey'),
      'chrome.storage.local.get().then(Object.values)',
    );
    assert.ok(stored.includes(value), "the manager's own storage does not hold the edit");
  }

  it('wakes it, attaches it and exits, and writes work', async () => {
    const id = everyday.managerId('violentmonkey');
    await stopWorker(everyday.browser, id);
    const result = await runCli(['connect', 'violentmonkey', '--profile', everyday.profile]);
    assert.equal(result.code, 0, result.stderr);
    for (const part of [id, folder, 'off again', 'popup', 'vscode.dev/?connectTo=violentmonkey']) {
      assert.ok(result.stdout.includes(part), `${part} is missing from:\n${result.stdout}`);
    }
    await waitFor(async () => (await everyday.control.connectedManagers()).includes(id));
    // In place of the user's clicks in the popup.
    await everyday.control.trustRun({ managerIds: [id] });
    await assertWritesWork('At once');
  });

  slowIt('still writes after five idle minutes', async function () {
    this.timeout(2 * IDLE_MS);
    // A debugger would keep the workers awake. Our own client attaches only during a call.
    await everyday.browser.disconnect();
    await sleep(IDLE_MS);
    await assertWritesWork('After idling');
  });
});
