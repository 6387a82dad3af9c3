import assert from 'node:assert/strict';
import { FULL_ACCESS, NO_ACCESS } from '../../bridge-extension/background/consent/grants.ts';
import { askHost } from '../../shared/host/jobs.ts';
import { PARTY } from '../support/bridge-in-memory.ts';
import { hostInMemory, type HostInMemory } from '../support/host-in-memory.ts';
import { waitFor } from '../support/wait-for.ts';

describe('Reconnect', () => {
  const identity = { kind: 'violentmonkey', name: 'Violentmonkey', version: '1', language: 'js' };
  let run: HostInMemory;
  let asked: string[][];

  beforeEach(async () => {
    run = await hostInMemory();
    for (const [id, party, grant] of [
      ['allowed', PARTY, FULL_ACCESS],
      ['for-another', 'local', FULL_ACCESS],
      ['revoked', PARTY, NO_ACCESS],
    ] as const) {
      await run.bridge.grants.set(party, id, grant);
      await run.bridge.grants.remember(id, identity as never);
    }
    asked = [];
    const { host } = run.jobs;
    const ask = host.ask.bind(host);
    host.ask = (action, params, use) => {
      asked.push(params.managers.map(({ id }) => id));
      return ask(action, params, use);
    };
  });
  afterEach(() => run.stop());

  it('asks only for ids that hold a grant, and for an editor only for its own', async () => {
    await askHost(run.owner, 'reconnect', {});
    await askHost(await run.bridge.addClient(), 'reconnect', {});
    const stranger = await askHost(await run.bridge.addClient('stranger'), 'reconnect', {});
    assert.deepEqual(asked, [['allowed', 'for-another'], ['allowed']]);
    assert.deepEqual(stranger.outcomes, [
      { text: 'No manager needs reconnecting.', failed: false },
    ]);
  });

  it('makes one attempt for two presses', async () => {
    const [one, two] = await Promise.all([1, 2].map(() => askHost(run.owner, 'reconnect', {})));
    assert.deepEqual([asked.length, one], [1, two]);
  });

  it('says how to turn the switch on, also in a popup opened later, and ends the host', async () => {
    const { outcomes } = await askHost(run.owner, 'reconnect', {});
    assert.deepEqual(
      outcomes.map(({ failed }) => failed),
      [true],
    );
    assert.match(
      outcomes[0].text,
      /Remote debugging is off.*chrome:\/\/inspect.*turn the switch on/,
    );
    assert.deepEqual((await run.state()).failures, [outcomes[0].text]);
    await waitFor(() => run.running.size === 0);
  });
});
