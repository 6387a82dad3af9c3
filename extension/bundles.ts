import * as vscode from 'vscode';

/** A file that ships with the extension. */
export async function readAsset(context: vscode.ExtensionContext, name: string): Promise<string> {
  const uri = vscode.Uri.joinPath(context.extensionUri, name);
  return new TextDecoder().decode(await vscode.workspace.fs.readFile(uri));
}

/** Resolves to the exports of one of the extension's other bundles. */
export type LoadBundle = <Exports>(name: string) => Promise<Exports>;

/** Loads each bundle once. A load that failed is tried again. */
export function bundleLoader(context: vscode.ExtensionContext): LoadBundle {
  const loaded = new Map<string, Promise<unknown>>();
  return <Exports>(name: string) => {
    const loading = loaded.get(name) ?? readAsset(context, `${name}.js`).then(runBundle);
    loaded.set(name, loading);
    loading.catch(() => loaded.delete(name));
    return loading as Promise<Exports>;
  };
}

/** Runs it the way the host runs the main one: a web extension has no `import()`. */
function runBundle(code: string): unknown {
  const module = { exports: {} };
  // eslint-disable-next-line @typescript-eslint/no-implied-eval
  const run = new Function('module', 'require', code);
  (run as (own: typeof module, require: () => typeof vscode) => void)(module, () => vscode);
  return module.exports;
}
