import * as v from 'valibot';
import { until } from '../kit/until.ts';
import { readKey, scriptIds, type Internals } from './internals.ts';

const NOBODY = { uuid: 'monkeybridge-probe', metadata: {} };

const script = v.object({
  uuid: v.string(),
  name: v.string(),
  status: v.picklist([1, 2]),
  metadata: v.record(v.string(), v.array(v.string())),
});

/** Commands that only read, with the answer that the adapter relies on. */
const QUESTIONS: [command: string, data: unknown, answer: v.GenericSchema][] = [
  ['script/fetchInfo', NOBODY.uuid, v.null()],
  ['script/getTrashScripts', undefined, v.array(script)],
  ['value/getScriptValue', NOBODY, v.object({})],
  ['resource/getScriptResources', NOBODY, v.object({})],
];

/** Throws if this is not a ScriptCat that the adapter knows. Writes nothing. */
export async function probe(internals: Internals, timeoutMs = 10_000): Promise<void> {
  const ask = async (command: string, data: unknown, answer: v.GenericSchema): Promise<void> => {
    const reply = await new Promise((resolve) => {
      const timer = setTimeout(resolve, timeoutMs);
      void internals
        .send(command, data)
        .then(resolve, () => resolve(undefined))
        .finally(() => clearTimeout(timer));
    });
    if (v.is(answer, reply)) return;
    throw new Error(`ScriptCat's ${command} command is missing or answers in an unknown way.`);
  };

  // The worker opens that page after it has set its commands up.
  if (!(await until(() => internals.hasRelayPage(), timeoutMs))) {
    throw new Error("ScriptCat's offscreen document is missing.");
  }
  for (const question of QUESTIONS) await ask(...question);

  const [first] = await scriptIds(internals);
  // With none in the place that we know, there must be none at all.
  if (first === undefined) return ask('script/getAllScripts', undefined, v.strictTuple([]));
  await ask('script/fetchInfo', first, script);
  const code = await readKey(internals.local, `scriptCode:${first}`);
  if (!v.is(v.object({ code: v.string() }), code)) {
    throw new Error('ScriptCat stores its scripts in an unknown layout.');
  }
}
