// The part of troubles.ts that an editor needs before its tree shows.
import type { Trouble } from './protocol/client-messages.ts';

/** Each gives a summary and advice for its subject: a manager's name, or a message. */
export type Words = Record<string, (subject: string, detail: string) => [string, string]>;

/** What the editor finds by itself. */
const IN_EDITOR = {
  'no-bridge': () => [
    'Browser extension not reached',
    "It is missing, turned off or without site access; this page can't tell which. Install it and turn it on. If its popup asks for site access, allow that. Then reload this page.",
  ],
  'other-version': (version) => [
    'Update waiting',
    `The browser extension is version ${version}, and the editor's is not. Reload this page to fetch the update, and once more to run it.`,
  ],
  'no-list': (name, reason) => [`${name} did not list its scripts`, reason],
} satisfies Words;

export function editorTrouble(cause: keyof typeof IN_EDITOR, subject = '', detail = ''): Trouble {
  const [summary, advice] = IN_EDITOR[cause](subject, detail);
  return { cause, summary, advice };
}

/** A warning about safety: saving works all the same. */
export const isWarning = ({ cause }: Trouble): boolean => cause.startsWith('unguard');
