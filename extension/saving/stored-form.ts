import type * as vscode from 'vscode';
import type * as Compiler from '../../shared/typescript/compile.ts';
import { isTypeScriptFile } from '../../shared/typescript/embedded.ts';
import { loadBundle } from '../bundles.ts';

let loading: Promise<typeof Compiler> | undefined;

export function loadCompiler(context: vscode.ExtensionContext): Promise<typeof Compiler> {
  loading ??= loadBundle<typeof Compiler>(context, 'compiler');
  loading.catch(() => (loading = undefined));
  return loading;
}

/** What the manager is to hold for the text of this file. */
export async function storedForm(
  context: vscode.ExtensionContext,
  file: string,
  text: string,
): Promise<string> {
  return isTypeScriptFile(file) ? (await loadCompiler(context)).compile(text) : text;
}
