import * as vscode from 'vscode';
import type { Trouble } from '../shared/protocol/client-messages.ts';
import { isWarning } from '../shared/editor-troubles.ts';
import { showError } from './features.ts';
import { plainText } from './plain-text.ts';
import { isOurs, openFiles } from './scheme.ts';
import type { Services } from './services.ts';

// A stopped service worker is back within this, and is not worth a warning.
const GRACE_MS = 5000;

/** Names the connected managers, or says why there is none and what to do next. */
export function showStatusBar({ context, client, status, signal }: Services): void {
  const item = vscode.window.createStatusBarItem('status', vscode.StatusBarAlignment.Left, 100);
  item.name = 'Monkeybridge';
  item.command = 'monkeybridge.showStatus';
  const connected = (): string[] =>
    (client.status?.managers ?? []).flatMap((it) => (it.state === 'connected' ? it.name : []));
  let grace: ReturnType<typeof setTimeout> | undefined;
  let overdue = false;

  function draw(): void {
    if (client.status) {
      clearTimeout(grace);
      [grace, overdue] = [undefined, false];
    }
    grace ??= client.status ? undefined : setTimeout(() => ((overdue = true), draw()), GRACE_MS);
    const all = client.status || overdue ? status.troubles() : [];
    const grave = all.find((it) => !isWarning(it));
    const names = plainText(connected().join(', '));
    const parts = [
      names && `$(${all.length > 0 && !grave ? 'unlock' : 'plug'}) ${names}`,
      grave && `$(warning) ${names ? '' : 'Monkeybridge: '}${plainText(grave.summary)}`,
    ];
    item.text = parts.filter(Boolean).join('  ') || '$(sync~spin) Monkeybridge: connecting';
    item.tooltip = plainText(all.map(describe).join('\n') || `Monkeybridge: connected to ${names}`);
    item.backgroundColor = grave && new vscode.ThemeColor('statusBarItem.warningBackground');
    // Without a bridge nobody can say whether this tab asked for one, so the reason is shown.
    const inUse = vscode.workspace.workspaceFolders?.some(isOurs) || openFiles().length > 0;
    if (inUse || client.status?.connectTo.length || overdue) item.show();
    else item.hide();
  }

  async function showStatus(): Promise<void> {
    const [first] = status.troubles();
    const buttons = client.status ? ['Open Monkeybridge', 'Diagnose'] : ['Diagnose'];
    const chosen = await (first
      ? vscode.window.showWarningMessage(
          plainText(status.troubles().map(describe).join(' ')),
          ...buttons,
        )
      : vscode.window.showInformationMessage(
          plainText(`Connected to ${connected().join(', ') || 'no manager'}.`),
          ...buttons,
        ));
    if (chosen === 'Diagnose') await vscode.commands.executeCommand('monkeybridge.diagnose');
    else if (chosen) await client.ask('openPopup', {});
  }

  status.onUpdate.on(draw, signal);
  context.subscriptions.push(
    item,
    vscode.workspace.onDidChangeWorkspaceFolders(draw),
    vscode.commands.registerCommand(item.command, () => void showStatus().catch(showError)),
  );
  draw();
}

const describe = ({ summary, advice }: Trouble): string => `${summary}. ${advice}`;
