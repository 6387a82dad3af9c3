import assert from 'node:assert/strict';
import { probe } from './probe.ts';

const script = { uuid: 'u', name: 'A', status: 1, metadata: { name: ['A'] } };
const STORED = { 'script:u': script, 'scriptCode:u': { code: '' } };
const ANSWERS = {
  'script/fetchInfo': (uuid) => (uuid === 'u' ? script : null),
  'script/getTrashScripts': () => [],
  'value/getScriptValue': () => ({}),
  'resource/getScriptResources': () => ({}),
};

function probing(answers, stored: object = STORED, changes = {}) {
  const internals = {
    send: async (command, data) => answers[command](data),
    hasRelayPage: async () => true,
    local: { getKeys: async () => Object.keys(stored), get: async () => stored },
  };
  return probe({ ...internals, ...changes }, 10);
}

describe("probing ScriptCat's internals", () => {
  it('accepts the known ones, with or without scripts', async () => {
    await probing(ANSWERS);
    await probing({ ...ANSWERS, 'script/getAllScripts': () => [] }, {});
  });

  it('names a command that is missing, or never answers', async () => {
    for (const command of Object.keys(ANSWERS)) {
      for (const answer of [undefined, () => new Promise(() => {})]) {
        await assert.rejects(probing({ ...ANSWERS, [command]: answer }), RegExp(` ${command} `));
      }
    }
  });

  it('refuses scripts or sources that are kept elsewhere', async () => {
    const answers = { ...ANSWERS, 'script/getAllScripts': () => [script] };
    await assert.rejects(probing(answers, {}), /getAllScripts/);
    await assert.rejects(probing(ANSWERS, { 'script:u': script }), /unknown layout/);
  });

  it('refuses a build without the offscreen document', () =>
    assert.rejects(probing(ANSWERS, STORED, { hasRelayPage: async () => false }), /offscreen/));
});
