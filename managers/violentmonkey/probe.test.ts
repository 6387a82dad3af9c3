import assert from 'node:assert/strict';
import { probe } from './probe.ts';

const script = {
  props: { id: 1, uri: 'u' },
  config: {},
  custom: {},
  meta: { require: [], resources: {} },
};
const ANSWERS = {
  GetAllOptions: { isApplied: true, blacklist: '' },
  ParseMeta: { meta: { name: 'Probe' } },
  Storage: {},
  GetScriptCode: {},
  ExportZip: { items: [{ script }] },
  GetScript: script,
};

function internals(answers, raw = { 'scr:1': script }) {
  return {
    send: (cmd) => Promise.resolve(answers[cmd]),
    readRaw: (key) => Promise.resolve(raw[key]),
  };
}

describe("probing Violentmonkey's internals", () => {
  it('accepts the known ones', () => assert.doesNotReject(probe(internals(ANSWERS))));

  it('names a command that is missing', async () => {
    for (const cmd of Object.keys(ANSWERS)) {
      await assert.rejects(probe(internals({ ...ANSWERS, [cmd]: undefined })), RegExp(` ${cmd} `));
    }
  });

  it('refuses another storage layout', () =>
    assert.rejects(probe(internals(ANSWERS, {})), /unknown layout/));
});
