// Why something is not connected or not running, and what to do next.
import { MANAGERS } from './managers.ts';
import type { Trouble } from './protocol/client-messages.ts';

const POPUP = "the Monkeybridge popup in the browser's toolbar";

/** Each gives a summary and advice for its subject: a manager's name, or a message. */
const TROUBLES = {
  'no-bridge': () => [
    'Browser extension not reached',
    'Install the Monkeybridge browser extension and turn it on. If its popup asks for site access, allow that. Then reload this page.',
  ],
  'no-site-access': () => [
    'No site access',
    'The browser keeps Monkeybridge out of the editor. Allow it on vscode.dev, vscode-cdn.net and localhost, then reload the editor.',
  ],
  'no-consent': () => ['Not allowed yet', `Open ${POPUP}, and allow access to your manager.`],
  'unreadable-store': (message) => ['Stored data not readable', message],
  'other-version': (version) => [
    'Update waiting',
    `The browser extension is version ${version}, and the editor's is not. Reload this page; if this stays, update the older one.`,
  ],
  'unknown-name': (name) => [
    `Unknown manager "${name}"`,
    `Change connectTo in the address to all, or to some of: ${MANAGERS.map(({ kind }) => kind).join(', ')}.`,
  ],
  'no-manager': (name) => [
    name ? `${name} is not installed` : 'No manager is installed',
    `Install ${name || 'a userscript manager'} in this browser, then run "monkeybridge connect".`,
  ],
  disabled: (name) => [
    `${name} is disabled`,
    `Turn ${name} on in the browser's extensions page, then press Reconnect in ${POPUP}.`,
  ],
  'not-attached': (name) => [
    `${name} is not attached`,
    `Run "monkeybridge connect ${name.toLowerCase()}" in a terminal.`,
  ],
  lost: (name) => [
    `${name} was lost`,
    `The browser or ${name} has restarted. Press Reconnect in ${POPUP}.`,
  ],
  'no-list': (name, reason) => [`${name} did not list its scripts`, reason],
  'not-running': (name, reason) => [`${name} can't run scripts`, reason],
  unguarded: (name) => [
    `${name} may run scripts in the editor`,
    `A script that matches every site would run beside the editor, and could change your other scripts. Put the editor on ${name}'s site blacklist.`,
  ],
  unguardable: (name) => [
    `${name} may run scripts in the editor`,
    `A script that matches every site would run beside the editor, and could change your other scripts. Exclude vscode.dev and *.vscode-cdn.net in ${name}'s own settings.`,
  ],
} satisfies Record<string, (subject: string, detail: string) => [string, string]>;

export type Cause = keyof typeof TROUBLES;

export function trouble(cause: Cause, subject = '', detail = ''): Trouble {
  const [summary, advice] = TROUBLES[cause](subject, detail);
  return { cause, summary, advice };
}

/** A warning about safety: saving works all the same. */
export const isWarning = ({ cause }: Trouble): boolean => cause.startsWith('unguard');
