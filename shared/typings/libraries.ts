import { scriptKind } from '../knowledge/kinds.ts';

/** Each has a hidden `<name>.d.ts` in the folder of a script that needs it. */
export type TypedLibrary = 'gm' | 'jquery';

/** Where the build puts a library's typings, inside `dist/extension/`. */
export function typingsAsset(library: TypedLibrary, kind: string | undefined): string {
  return `typings/${library === 'gm' ? (scriptKind(kind) ?? 'any') : library}.d.ts`;
}

/** Whether a `@require` address is jQuery itself, and not one of its plug-ins. */
export function isJquery(url: string): boolean {
  const path = url.replace(/[?#].*/, '');
  return /(?:^|\/)jquery(?:[-.@]v?\d[\w.]*?|[-@]latest|[-.]git)?(?:[-.]slim)?(?:[-.]min)?(?:\.js)?$/i.test(
    path,
  );
}
