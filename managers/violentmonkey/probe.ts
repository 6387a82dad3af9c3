import * as v from 'valibot';
import type { Internals } from './internals.ts';

const SAMPLE = '// ==UserScript==\n// @name Probe\n// ==/UserScript==\n';
const ANSWER_TIMEOUT_MS = 15_000;

const script = v.object({
  props: v.object({ id: v.number(), uri: v.string() }),
  config: v.object({}),
  custom: v.object({}),
  meta: v.object({ require: v.array(v.string()), resources: v.object({}) }),
});

/** Commands that only read, with the answer that the adapter relies on. */
const QUESTIONS: [cmd: string, data: unknown, answer: v.GenericSchema][] = [
  ['GetAllOptions', undefined, v.object({ isApplied: v.unknown(), blacklist: v.unknown() })],
  ['ParseMeta', SAMPLE, v.object({ meta: v.object({ name: v.literal('Probe') }) })],
  ['Storage', ['value', 'getMulti', []], v.object({})],
  ['Storage', ['require', 'getMulti', []], v.object({})],
  ['Storage', ['cache', 'getMulti', []], v.object({})],
  ['GetScriptCode', [], v.object({})],
];

/** Throws if this is not a Violentmonkey that the adapter knows. Writes nothing. */
export async function probe(internals: Internals): Promise<void> {
  for (const [cmd, data, answer] of QUESTIONS) await ask(internals, cmd, data, answer);
  const listing = v.object({ items: v.array(v.object({ script })) });
  const [first] = (await ask(internals, 'ExportZip', {}, listing)).items;
  if (!first) return;
  const { id } = first.script.props;
  await ask(internals, 'GetScript', { id }, script);
  if ((await internals.readRaw(`scr:${id}`)) === undefined) {
    throw new Error('Violentmonkey stores its scripts in an unknown layout.');
  }
}

async function ask<T>(
  internals: Internals,
  cmd: string,
  data: unknown,
  answer: v.GenericSchema<unknown, T>,
): Promise<T> {
  // A handler that expects another message format may never answer.
  const reply = await new Promise((resolve) => {
    const timer = setTimeout(resolve, ANSWER_TIMEOUT_MS);
    void internals
      .send(cmd, data)
      .then(resolve, () => resolve(undefined))
      .finally(() => clearTimeout(timer));
  });
  const parsed = v.safeParse(answer, reply);
  if (parsed.success) return parsed.output;
  throw new Error(`Violentmonkey's ${cmd} command is missing or answers in an unknown way.`);
}
