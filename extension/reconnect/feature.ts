import * as vscode from 'vscode';
import { askHost } from '../../shared/host/jobs.ts';
import type { Commands } from '../features.ts';
import { plainText } from '../plain-text.ts';
import type { Services } from '../services.ts';

const COMMAND = 'monkeybridge.reconnect';

/** Reconnect, as a command and as a button beside the status while a manager is lost. */
export function activate({ context, client, signal }: Services): Commands {
  const button = vscode.window.createStatusBarItem('reconnect', vscode.StatusBarAlignment.Left, 99);
  button.name = 'Monkeybridge: Reconnect';
  button.command = COMMAND;
  let running = 0;

  function draw(): void {
    const lost = (client.status?.managers ?? []).filter(({ state }) => state === 'lost');
    button.text = running > 0 ? '$(sync~spin) Reconnecting' : '$(debug-restart) Reconnect';
    button.tooltip = plainText(
      `Bring back ${lost.map(({ name }) => name).join(', ')}. If the browser asks, choose Allow.`,
    );
    if (lost.length > 0) button.show();
    else button.hide();
  }

  async function reconnect(): Promise<void> {
    running++;
    draw();
    try {
      for (const { text, failed } of (await askHost(client, 'reconnect', {})).outcomes) {
        void vscode.window[failed ? 'showErrorMessage' : 'showInformationMessage'](plainText(text));
      }
    } finally {
      running--;
      draw();
    }
  }

  context.subscriptions.push(button);
  client.onStatus.on(draw, signal);
  draw();
  return { [COMMAND]: reconnect };
}
