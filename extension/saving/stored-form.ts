import type * as vscode from 'vscode';
import type * as EditedValues from '../../shared/edited-values.ts';
import { STORAGE_FILE } from '../../shared/layout/script-files.ts';
import type * as Compiler from '../../shared/typescript/compile.ts';
import { isTypeScriptFile } from '../../shared/typescript/embedded.ts';
import { loadBundle } from '../bundles.ts';
import { fileName } from '../scheme.ts';

export function loadCompiler(context: vscode.ExtensionContext): Promise<typeof Compiler> {
  return loadBundle(context, 'compiler');
}

/** What the manager is to hold for the text of this file. A syntax error is refused by its line. */
export async function storedForm(
  context: vscode.ExtensionContext,
  file: string,
  text: string,
): Promise<string> {
  if (isTypeScriptFile(file)) return (await loadCompiler(context)).compile(text);
  if (fileName(file) === STORAGE_FILE) {
    (await loadBundle<typeof EditedValues>(context, 'edited-values')).parseEditedValues(text);
  }
  return text;
}
