// Why something is not connected or not running, and what to do next.
import type { Words } from './editor-troubles.ts';
import { MANAGERS } from './managers.ts';
import type { Trouble } from './protocol/client-messages.ts';

const POPUP = "the Monkeybridge popup under the browser's puzzle icon";

const TROUBLES = {
  'bridge-missing': () => [
    'Browser extension is missing or turned off',
    "Install Monkeybridge, or turn it on in the browser's extensions page. Then reload this page.",
  ],
  'cut-off': () => [
    'Cut off from the browser extension',
    'It was turned off or restarted while this page was open. See that it is on, then reload this page.',
  ],
  'turned-away': () => [
    'The browser extension does not answer this page',
    'It serves vscode.dev, and the editor of a running "monkeybridge start --local". If this is one of them, reload Monkeybridge in the browser\'s extensions page.',
  ],
  'not-asked': () => [
    'This tab asked for no manager',
    'Run "Monkeybridge: Show the Userscripts Folder", or add ?connectTo=all to the address.',
  ],
  'no-site-access': () => [
    'No site access',
    `The browser keeps Monkeybridge out of the editor. Allow it on vscode.dev, vscode-cdn.net and localhost (its popup has a button for that), then reload the editor.`,
  ],
  'no-consent': () => ['Not allowed yet', `Open ${POPUP}, and allow access to your manager.`],
  'unreadable-store': (message) => ['Stored data not readable', message],
  'unknown-name': (name) => [
    `Unknown manager "${name}"`,
    `Change connectTo in the address to all, or to some of: ${MANAGERS.map(({ kind }) => kind).join(', ')}.`,
  ],
  'no-manager': (name) => [
    name ? `${name} is not installed` : 'No manager is installed',
    `Install ${name || 'a userscript manager'} in this browser, then run "monkeybridge connect".`,
  ],
  disabled: (name) => [
    `${name || 'Your manager'} is disabled`,
    `Turn ${name || 'it'} on in the browser's extensions page.`,
  ],
  'not-attached': (name) => [
    `${name || 'Your manager'} is not attached`,
    `Run "monkeybridge connect${name && ` ${name.toLowerCase()}`}" in a terminal.`,
  ],
  dialling: (name) => [`${name} is still connecting`, 'Wait a few seconds, and try again.'],
  lost: (name) => [
    `${name} was lost`,
    `The browser or ${name} has restarted. Press Reconnect in ${POPUP}.`,
  ],
  'not-running': (name, reason) => [`${name} can't run scripts`, reason],
  'no-user-scripts': (name, advice) => [`User scripts are not allowed for ${name}`, advice],
  unguarded: (name) => [
    `${name} may run scripts in the editor`,
    `A script that matches every site would run beside the editor, and could change your other scripts. Put the editor on ${name}'s site blacklist.`,
  ],
  unguardable: (name) => [
    `${name} may run scripts in the editor`,
    `A script that matches every site would run beside the editor, and could change your other scripts. Exclude vscode.dev and *.vscode-cdn.net in ${name}'s own settings.`,
  ],
} satisfies Words;

export type Cause = keyof typeof TROUBLES;

export function trouble(cause: Cause, subject = '', detail = ''): Trouble {
  const [summary, advice] = TROUBLES[cause](subject, detail);
  return { cause, summary, advice };
}

/** A manager's `problem` that names the browser's switch is about that switch. */
export const causeOfProblem = (problem: string): Cause =>
  /allow user scripts/i.test(problem) ? 'no-user-scripts' : 'not-running';
