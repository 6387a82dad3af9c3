import type { ListedScript } from '../protocol/manager-messages.ts';
import { parsePath } from '../protocol/paths.ts';
import type { Language } from '../userscript/header-problem.ts';
import { safeName } from './names.ts';

export const STORAGE_FILE = 'storage.json';
export const PROJECT_FILE = 'jsconfig.json';
export const TYPINGS_FILE = 'gm.d.ts';
const EXTERNAL_FOLDER = 'external';

/** A file in a script's folder: one of the manager's, by its protocol path, or a generated one. */
export type ScriptFile =
  | { kind: 'source' | 'storage' | 'external'; path: string }
  | { kind: 'project'; text: string }
  | { kind: 'typings' };

export const sourceFileName = (folder: string, language: Language): string =>
  `${folder}.user.${language}`;

/** The files of a script's folder, by their path inside it. */
export function scriptFiles(
  script: ListedScript,
  folder: string,
  language: Language,
): Map<string, ScriptFile> {
  const source = sourceFileName(folder, language);
  const files = new Map<string, ScriptFile>([[source, { kind: 'source', path: script.path }]]);
  if (script.storage) files.set(STORAGE_FILE, { kind: 'storage', path: script.storage });
  const externals = externalFiles(script.requires);
  for (const [name, path] of externals) files.set(name, { kind: 'external', path });
  if (language === 'js') {
    const code = [...externals.keys()].filter((name) => /\.[cm]?js$/i.test(name));
    files.set(PROJECT_FILE, { kind: 'project', text: project([source, TYPINGS_FILE, ...code]) });
    files.set(TYPINGS_FILE, { kind: 'typings' });
  }
  return files;
}

function externalFiles(paths: string[]): Map<string, string> {
  const files = new Map<string, string>();
  const taken = new Set<string>();
  for (const path of paths) {
    const target = parsePath(path);
    if (target.part !== 'external') continue;
    const wanted = safeName(lastSegment(target.url), 'file');
    let name = wanted;
    for (let count = 2; taken.has(name.toLowerCase()); count++) {
      name = wanted.replace(/(\.[^.]*)?$/, ` (${count})$1`);
    }
    taken.add(name.toLowerCase());
    files.set(`${EXTERNAL_FOLDER}/${name}`, path);
  }
  return files;
}

function lastSegment(url: string): string {
  const segment = url.split(/[?#]/)[0]?.split('/').findLast(Boolean) ?? '';
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}

/** Files are listed, because `include` passes over `*.min.js`. */
function project(files: string[]): string {
  const compilerOptions = { target: 'ESNext', lib: ['ESNext', 'DOM', 'DOM.Iterable'], types: [] };
  return `${JSON.stringify({ compilerOptions, files }, null, 2)}\n`;
}
