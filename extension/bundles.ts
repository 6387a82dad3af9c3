import * as vscode from 'vscode';

/** A file that ships with the extension. */
export async function readAsset(context: vscode.ExtensionContext, name: string): Promise<string> {
  const uri = vscode.Uri.joinPath(context.extensionUri, name);
  return new TextDecoder().decode(await vscode.workspace.fs.readFile(uri));
}

/** Runs a bundle the way the host runs the main one: a web extension has no `import()`. */
export async function loadBundle<Exports>(
  context: vscode.ExtensionContext,
  name: string,
): Promise<Exports> {
  const module = { exports: {} };
  // eslint-disable-next-line @typescript-eslint/no-implied-eval
  const run = new Function('module', 'require', await readAsset(context, `${name}.js`));
  (run as (own: typeof module, require: () => typeof vscode) => void)(module, () => vscode);
  return module.exports as Exports;
}
