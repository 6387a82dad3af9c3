import { embeddedSource } from '../../shared/typescript/embedded.ts';
import type { Services } from '../services.ts';
import type { Catalog, Script } from './catalog.ts';
import type { Content, Contents } from './contents.ts';

const isTypeScript = new WeakMap<Content, boolean>();

/** The script, named by what its source holds. One that can't be read stays as it is. */
export async function withDialect(
  catalog: Catalog,
  contents: Contents,
  script: Script,
): Promise<Script> {
  const [manager, path] = [script.manager.id, script.listed.path];
  if (script.dialect === 'css') return script;
  const content = await contents.read({ manager, path }).catch(() => undefined);
  if (!content) return script;
  isTypeScript.set(
    content,
    isTypeScript.get(content) ?? embeddedSource(content.value) !== undefined,
  );
  catalog.noteTypeScript(script, isTypeScript.get(content) === true);
  return catalog.scriptOf(manager, path) ?? script;
}

/** The path at which to open a script's source. */
export async function sourceFileOf(
  { catalog, contents }: Services,
  script: Script,
): Promise<string> {
  return (await withDialect(catalog, contents, script)).sourceFile;
}

/** `file`, with the ending of `like` if both are sources. */
export function withEndingOf(like: string, file: string): string {
  const [ending] = /\.user\.[jt]s$/.exec(like) ?? [];
  return ending ? file.replace(/\.user\.[jt]s$/, ending) : file;
}
