// The one table of what differs between managers, outside their adapters.
import { PLAYGROUND_ID, type BrowserFamily } from './extension-ids.ts';
import type { Language } from './userscript/header-problem.ts';

export interface KnownManager {
  /** What `connectTo` and `--manager` call it, and its folder under `managers/`. */
  kind: string;
  aliases?: string[];
  name: string;
  language: Language;
  /** The ids of its store builds. Any other id needs the user's word before we attach to it. */
  ids: Partial<Record<BrowserFamily, string[]>>;
  /** An adapter loaded through the debugger, the kit built in, or the manager's pairing code. */
  reach: 'adapter' | 'built-in' | 'pairing';
}

export const MANAGERS: readonly KnownManager[] = [
  {
    kind: 'violentmonkey',
    name: 'Violentmonkey',
    language: 'js',
    ids: {
      chromium: ['jinjaccalgkegednnccohejagnlnfdag', 'eeagobfjdenkkddmbclomhiblgggliao'],
      firefox: ['{aecec67f-0d10-4fa7-b7c7-609a2db280cf}'],
    },
    reach: 'adapter',
  },
  {
    kind: 'playground',
    name: 'Playground',
    language: 'js',
    ids: { chromium: [PLAYGROUND_ID.chromium], firefox: [PLAYGROUND_ID.firefox] },
    reach: 'built-in',
  },
];

export function managerNamed(name: string): KnownManager | undefined {
  const wanted = name.toLowerCase();
  return MANAGERS.find(({ kind, aliases }) => kind === wanted || aliases?.includes(wanted));
}

export function managerWithId(id: string): KnownManager | undefined {
  return MANAGERS.find(({ ids }) => Object.values(ids).flat().includes(id));
}
