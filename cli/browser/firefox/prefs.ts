import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { hasCode } from '../../system-errors.ts';

const MARK = '// Monkeybridge';

export const DEBUGGER_PREFS = {
  'devtools.debugger.remote-enabled': true,
  'devtools.chrome.enabled': true,
};

const PREFS = {
  ...DEBUGGER_PREFS,
  // Firefox uninstalls temporary add-ons as it quits. Their data is kept under their UUID.
  'extensions.webextensions.keepStorageOnUninstall': true,
  'extensions.webextensions.keepUuidOnUninstall': true,
  // No welcome tour, question or offer in front of the editor.
  'browser.aboutwelcome.enabled': false,
  'browser.preonboarding.enabled': false,
  'browser.shell.checkDefaultBrowser': false,
  'browser.startup.homepage_override.mstone': 'ignore',
  'browser.sessionstore.resume_from_crash': false,
  'toolkit.startup.max_resumed_crashes': -1,
  // With its notice gone, nothing may be reported either.
  'datareporting.policy.dataSubmissionEnabled': false,
  'datareporting.healthreport.uploadEnabled': false,
  'datareporting.usage.uploadEnabled': false,
};

/** Writes our lines of the profile's `user.js`. Other lines are kept, and come last, so they win. */
export async function writePrefs(folder: string, more: Record<string, boolean>): Promise<void> {
  const file = join(folder, 'user.js');
  await mkdir(folder, { recursive: true, mode: 0o700 });
  const before = await readFile(file, 'utf8').catch((error: unknown) => {
    if (hasCode(error, 'ENOENT')) return '';
    throw error;
  });
  const ours = Object.entries({ ...PREFS, ...more }).map(
    ([name, value]) => `user_pref("${name}", ${JSON.stringify(value)}); ${MARK}`,
  );
  const others = before.split('\n').filter((line) => !line.trimEnd().endsWith(MARK));
  await writeFile(file, [...ours, ...others].join('\n'));
}
