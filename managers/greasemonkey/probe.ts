import * as v from 'valibot';
import { readRecord } from './databases.ts';
import { allScripts, type Internals } from './internals.ts';

const SAMPLE = '// ==UserScript==\n// @name Probe\n// ==/UserScript==\n';

const FUNCTIONS = [
  'UserScriptRegistry.scriptsToRunAt',
  'UserScriptRegistry._saveUserScript',
  'EditableUserScript.prototype.updateFromDownloaderDetails',
  ...['Url', 'Content'].map((what) => `UserScriptDownloader.prototype.setScript${what}`),
  ...['Icon', 'Requires', 'Resources'].map((it) => `UserScriptDownloader.prototype.setKnown${it}`),
  'UserScriptDownloader.prototype.start',
  'UserScriptDownloader.prototype.details',
  'ValueStore.listValues',
  'extractMeta',
  'parseUserScript',
  'onUserScriptUninstall',
  'onOptionsLoad',
  'onOptionsSave',
  'getGlobalEnabled',
  'getGlobalExcludes',
  'GM_convert2RegExp',
];

const texts = v.array(v.string());
const record = v.object({
  uuid: v.string(),
  content: v.literal(SAMPLE),
  name: v.literal('Probe'),
  enabled: v.boolean(),
  hasBeenEdited: v.literal(true),
  requiresContent: v.object({}),
  resources: v.object({}),
  ...v.entriesFromList(['includes', 'excludes', 'matches'], texts),
  ...v.entriesFromList(['userIncludes', 'userExcludes', 'userMatches'], texts),
});

/** Throws if this is not a Greasemonkey that the adapter knows. Writes nothing. */
export async function probe(background: object): Promise<Internals> {
  const missing = FUNCTIONS.find((path) => typeof valueAt(background, path) !== 'function');
  if (missing) throw new Error(`Greasemonkey's ${missing} is missing.`);
  const internals = background as Internals;

  // A record that is never saved goes through the steps of a save.
  const sample = new internals.EditableUserScript({});
  const header = { ...internals.parseUserScript(SAMPLE, null), editTime: 1 };
  sample.updateFromDownloaderDetails(header, { content: SAMPLE, requires: {}, resources: {} });
  if (!v.is(record, new internals.EditableUserScript(sample.details))) {
    throw new Error("Greasemonkey's record of a script has an unknown shape.");
  }

  const [first] = allScripts(internals);
  const stored = await readRecord(internals, first?.uuid ?? '');
  if (first && typeof stored?.content !== 'string') {
    throw new Error('Greasemonkey stores its scripts in an unknown layout.');
  }
  return internals;
}

function valueAt(root: unknown, path: string): unknown {
  return path.split('.').reduce((at, key) => (Object(at) as Record<string, unknown>)[key], root);
}
