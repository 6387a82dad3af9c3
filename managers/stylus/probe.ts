import * as v from 'valibot';
import type { Internals } from './internals.ts';

const SAMPLE = `/* ==UserStyle==
@name Probe
@namespace monkeybridge
@version 1
@var checkbox on On 1
==/UserStyle== */`;

const FUNCTIONS = {
  styles: ['getAll', 'get', 'save', 'toggle', 'config', 'remove'],
  usercss: ['buildMeta', 'buildCode', 'find'],
};

const parsedSample = v.object({
  name: v.literal('Probe'),
  sourceCode: v.literal(SAMPLE),
  usercssData: v.object({
    vars: v.object({ on: v.object({ type: v.literal('checkbox'), default: v.literal('1') }) }),
  }),
});
const styles = v.array(
  v.object({
    id: v.number(),
    _id: v.string(),
    name: v.string(),
    sections: v.array(v.object({})),
    sourceCode: v.optional(v.string()),
  }),
);

/** Throws if this is not a Stylus that the adapter knows. Writes nothing. */
export async function probe(internals: Internals): Promise<void> {
  const { api } = internals;
  const groups = api as unknown as Partial<Record<string, Record<string, unknown>>>;
  for (const [group, names] of Object.entries(FUNCTIONS)) {
    const missing = names.find((name) => typeof groups[group]?.[name] !== 'function');
    if (missing) throw new Error(`Stylus's ${group}.${missing} is missing.`);
  }
  if (!v.is(parsedSample, await api.usercss.buildMeta({}, SAMPLE).catch(() => undefined))) {
    throw new Error("Stylus's usercss.buildMeta answers in an unknown way.");
  }
  const all = v.safeParse(styles, api.styles.getAll());
  if (!all.success) throw new Error("Stylus's styles.getAll answers in an unknown way.");
  // Reading an id that no style has still shows that the database is as we know it.
  const id = all.output[0]?.id;
  if ((await internals.readStored(id ?? 0))?.id !== id) {
    throw new Error('Stylus stores its styles in an unknown layout.');
  }
}
