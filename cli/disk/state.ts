import { join } from 'node:path';
import * as v from 'valibot';
import { fileLanguage } from '../../shared/knowledge/dialects.ts';
import { openVersioned } from '../../shared/versioned.ts';
import { digest, isInside, OWN_FOLDER, type Folder } from './folder.ts';
import { isPassedOver } from './scan.ts';

export const STATE_FILE = `${OWN_FOLDER}/state.json`;
const IGNORE_FILE = `${OWN_FOLDER}/.gitignore`;
const FORMAT = 1;
const SAVE_EVERY_MS = 500;

const hash = v.pipe(v.string(), v.regex(/^[0-9a-f]{64}$/));
const hashes = v.array(v.tuple([v.string(), hash]));
export const isScriptFile = (file: string): boolean =>
  isInside(file) && !file.split('/').some(isPassedOver) && fileLanguage(file) !== undefined;

const tie = v.object({
  /** The browser's profile folder. A manager has one id in all profiles, and other scripts. */
  browser: v.string(),
  manager: v.string(),
  id: v.string(),
  file: v.pipe(v.string(), v.check(isScriptFile)),
  /** Both sides when they last agreed. They differ for TypeScript, and if the manager normalises. */
  base: v.optional(v.object({ disk: hash, stored: hash })),
  bundled: v.optional(v.boolean()),
  /** The manager's version that was put beside the file, and the digest of that copy. */
  conflict: v.optional(
    v.object({ stored: hash, copy: hash, language: v.picklist(['js', 'ts', 'css']) }),
  ),
  /** Each storage key's base. Only hashes, since values may be secrets. */
  values: v.optional(hashes),
  /** Generated files as they were written, to tell whether the user has changed them. */
  generated: v.optional(hashes),
});
/** What ties a file to a script. */
export type Tie = v.InferOutput<typeof tie>;

/**
 * The record of a folder. It is written after the writes that it describes, so it may lag but
 * never leads: the next run finds both sides equal, and catches up.
 */
export class State {
  private savedAt = 0;
  private savedText: string;

  private constructor(
    private readonly folder: Folder,
    private readonly browser: string,
    private readonly all: Set<Tie>,
    private seen: string | undefined,
  ) {
    this.savedText = this.format();
  }

  static async open(folder: Folder, browser: string): Promise<State> {
    const bytes = await folder.read(STATE_FILE);
    const stored = openVersioned(bytes && parseOrNull(bytes.toString()), {
      what: join(folder.root, STATE_FILE),
      format: FORMAT,
      schema: v.object({ scripts: v.array(tie) }),
    });
    return new State(folder, browser, new Set(stored?.scripts), bytes && digest(bytes));
  }

  get ties(): Tie[] {
    return [...this.all].filter(({ browser }) => browser === this.browser);
  }

  add(fields: Omit<Tie, 'browser'>): Tie {
    const added = { browser: this.browser, ...fields };
    this.all.add(added);
    return added;
  }

  remove(old: Tie | undefined): void {
    if (old) this.all.delete(old);
  }

  /** Spares a run over thousands of scripts as many copies of the whole record. */
  async saveNowAndThen(): Promise<void> {
    if (Date.now() - this.savedAt >= SAVE_EVERY_MS) await this.save();
  }

  async save(): Promise<void> {
    const text = this.format();
    if (text !== this.savedText) {
      // The record describes this machine's browsers. In a clone it would vouch for the wrong ones.
      if (!(await this.folder.exists(IGNORE_FILE))) await this.folder.write(IGNORE_FILE, '*\n');
      await this.folder.write(STATE_FILE, text, this.seen, 0o600);
      [this.savedText, this.seen] = [text, digest(text)];
    }
    this.savedAt = Date.now();
  }

  private format(): string {
    return `${JSON.stringify({ format: FORMAT, scripts: [...this.all] })}\n`;
  }
}

function parseOrNull(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return null;
  }
}
