// The reads and writes of one script's values run in turn, and every running copy of the script
// hears of them in that order. That is all that keeps the copies and the database in agreement.
import * as v from 'valibot';
import { Emitter } from '../../shared/emitter.ts';
import { BridgeError, Code, messageOf } from '../../shared/protocol/errors.ts';
import type { Link } from '../../shared/protocol/link.ts';
import { Queues } from '../../shared/queues.ts';
import type { Database } from './database.ts';
import type { ToScript, ValueEntry } from './value-messages.ts';

const batch = v.array(v.tuple([v.string(), v.nullable(v.pipe(v.string(), v.check(isJson)))]));

export class ScriptValues {
  /** The id of a script whose values were written, by anyone. */
  readonly changed = new Emitter<string>();
  private readonly queues = new Queues();
  private readonly copies = new Map<Link, string>();

  constructor(private readonly db: Database) {}

  inTurn<T>(id: string, job: () => Promise<T>): Promise<T> {
    return this.queues.run(id, job);
  }

  read(id: string): Promise<[key: string, json: string][]> {
    return this.inTurn(id, () => this.db.readValues(id));
  }

  write(id: string, entries: ValueEntry[]): Promise<void> {
    return this.inTurn(id, () => this.store(id, entries));
  }

  /** Takes in a running copy of a script. Returns what to do with each message that it sends. */
  admit(name: string, link: Link): (message: unknown) => void {
    const [id = '', secret] = name.split(' ');
    if (!secret || this.db.scripts.get(id)?.secret !== secret) {
      link.close();
      return () => undefined;
    }
    this.copies.set(link, id);
    link.onClose(() => this.copies.delete(link));
    void this.inTurn(id, () => this.sendAll(id, link));
    return (message) =>
      void this.inTurn(id, async () => {
        try {
          await this.store(id, v.parse(batch, message), link);
          this.send(link, { type: 'done' });
        } catch (error) {
          this.send(link, { type: 'done', error: messageOf(error) });
          await this.sendAll(id, link);
        }
      });
  }

  private async store(id: string, entries: ValueEntry[], writer?: Link): Promise<void> {
    if (!this.db.scripts.has(id)) throw new BridgeError(Code.notFound, 'The script was deleted.');
    await this.db.writeValues(id, entries);
    for (const [link, owner] of this.copies) {
      if (owner === id && link !== writer) this.send(link, { type: 'changed', entries });
    }
    this.changed.emit(id);
  }

  private async sendAll(id: string, link: Link): Promise<void> {
    this.send(link, { type: 'all', entries: await this.db.readValues(id) });
  }

  private send(link: Link, message: ToScript): void {
    try {
      link.send(message);
    } catch {
      // The page has just gone, which is no fault of the write.
      this.copies.delete(link);
    }
  }
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}
