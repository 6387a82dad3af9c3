import * as vscode from 'vscode';
import type { Script } from '../files/catalog.ts';
import { isOurs } from '../scheme.ts';
import type { Services } from '../services.ts';

/** Dims disabled scripts, and tells the menus what can be done to which folder. */
export function markScripts({ context, catalog, signal }: Services): void {
  const changed = new vscode.EventEmitter<undefined>();
  const dimmed = new vscode.FileDecoration(
    '○',
    'Disabled',
    new vscode.ThemeColor('list.deemphasizedForeground'),
  );
  const told = new Map<string, string>();

  function isNew(key: string, locations: string[]): boolean {
    const joined = locations.join('\n');
    return told.get(key) !== joined && Boolean(told.set(key, joined));
  }

  function update(): void {
    const where = (test: (script: Script) => boolean): string[] =>
      catalog.scripts.filter(test).map(({ location }) => location);
    const switchable = (enabled: boolean): string[] =>
      where((it) => it.listed.enabled === enabled && it.manager.allow.includes('configure'));
    const takers = [...catalog.managers.values()].filter((it) =>
      it.listing.manager.allow.includes('put'),
    );
    const keys = {
      canDisable: switchable(true),
      canEnable: switchable(false),
      canCreate: takers.flatMap(({ location }) => ['/', location]),
      canCopy: where(({ manager: { id, language } }) =>
        takers.some(
          ({ listing: { manager } }) => manager.id !== id && manager.language === language,
        ),
      ),
    };
    for (const [key, locations] of Object.entries(keys)) {
      if (!isNew(key, locations)) continue;
      void vscode.commands.executeCommand('setContext', `monkeybridge.${key}`, locations);
    }
    if (
      isNew(
        'dimmed',
        where((it) => it.listed.enabled === false),
      )
    )
      changed.fire(undefined);
  }

  context.subscriptions.push(
    vscode.window.registerFileDecorationProvider({
      onDidChangeFileDecorations: changed.event,
      provideFileDecoration: (uri) =>
        isOurs({ uri }) && catalog.scriptAt(uri.path)?.listed.enabled === false
          ? dimmed
          : undefined,
    }),
  );
  catalog.onChange.on(update, signal);
  update();
}
