import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { SCRIPT_KINDS } from '../../shared/knowledge/kinds.ts';
import { gmTypings } from '../../shared/typings/gm-typings.ts';
import { typingsAsset } from '../../shared/typings/libraries.ts';

const JQUERY_FILES = ['JQueryStatic', 'JQuery', 'misc', 'legacy'];

/** What the language features load besides their own bundle. */
export async function buildLanguage(out: string): Promise<void> {
  await mkdir(`${out}/typings`, { recursive: true });
  await Promise.all([
    ...[...SCRIPT_KINDS, undefined].map((kind) =>
      writeFile(`${out}/${typingsAsset('gm', kind)}`, gmTypings(kind)),
    ),
    writeFile(`${out}/${typingsAsset('jquery', undefined)}`, await jqueryTypings()),
  ]);
}

/** One file of globals, since a script's folder has no packages to refer to. */
async function jqueryTypings(): Promise<string> {
  const read = (path: string): Promise<string> => readFile(`node_modules/@types/${path}`, 'utf8');
  const [licence, sizzle, ...parts] = await Promise.all([
    read('jquery/LICENSE'),
    read('sizzle/index.d.ts'),
    ...JQUERY_FILES.map((name) => read(`jquery/${name}.d.ts`)),
  ]);
  const credit = `/* From @types/jquery and @types/sizzle.\n${licence}*/`;
  return [credit, sizzle.replace(/^export (as namespace|=) .*$/gm, ''), ...parts].join('\n');
}
