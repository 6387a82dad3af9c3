import { attach } from '../kit/attach.ts';
import { dialThroughRelay } from './dial.ts';
import { internals } from './internals.ts';
import { probe } from './probe.ts';
import { ScriptCatStore } from './store.ts';

attach(async () => {
  await probe(internals);
  return { kind: 'scriptcat', name: 'ScriptCat', store: new ScriptCatStore(internals) };
}, dialThroughRelay);
