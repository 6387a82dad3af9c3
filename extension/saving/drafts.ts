import * as v from 'valibot';
import type { KeyValue } from '../../shared/key-value.ts';
import { Queues } from '../../shared/queues.ts';
import { openVersioned } from '../../shared/versioned.ts';
import type { Base } from './buffers.ts';

const STORE = {
  what: 'Some unsaved text',
  format: 1,
  schema: v.object({
    /** The editor tab that holds this text, for as long as its page lives. */
    owner: v.string(),
    file: v.string(),
    text: v.string(),
    time: v.number(),
    base: v.optional(
      v.object({
        manager: v.string(),
        path: v.string(),
        hash: v.optional(v.string()),
        text: v.optional(v.string()),
      }),
    ),
  }),
};
export type Draft = v.InferOutput<typeof STORE.schema>;

const keyOf = (owner: string, file: string): string => `draft:${owner}:${file}`;

/**
 * Unsaved text, stored together with its base. VS Code's own backups have no room for the base, and
 * tabs share them: a save in one tab deletes the backup of the other.
 */
export class Drafts {
  private readonly queues = new Queues();

  constructor(
    private readonly store: KeyValue,
    readonly owner: string,
  ) {}

  keep(file: string, text: string, base: Base | undefined): Promise<void> {
    const draft: Draft = { owner: this.owner, file, text, base, time: Date.now() };
    const record = { ...draft, format: STORE.format };
    return this.queues.run(file, () => this.store.set([[keyOf(this.owner, file), record]]));
  }

  drop(file: string, owner = this.owner): Promise<void> {
    return this.queues.run(file, () => this.store.delete([keyOf(owner, file)]));
  }

  /** The drafts of all tabs, newest first. One that can't be read is reported and left. */
  async all(report: (error: unknown) => void): Promise<Draft[]> {
    const drafts = (await this.store.values('draft:')).flatMap((record) => {
      try {
        return openVersioned(record, STORE) ?? [];
      } catch (error) {
        report(error);
        return [];
      }
    });
    return drafts.sort((a, b) => b.time - a.time);
  }
}
