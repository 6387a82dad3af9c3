import { Emitter } from '../../shared/emitter.ts';
import type { BridgeClient } from '../../shared/protocol/client.ts';
import type { Result } from '../../shared/protocol/manager-messages.ts';
import { parsePath } from '../../shared/protocol/paths.ts';
import type { Listings } from './listings.ts';

export type Content = Result<'get'> & { value: string };

export interface Remote {
  manager: string;
  /** The protocol path. */
  path: string;
}

/** What has been read from the managers, kept until they announce a change, if they ever do. */
export class Contents {
  /** A file may differ from what was last read. */
  readonly onStale = new Emitter<Remote>();
  private readonly cache = new Map<string, Map<string, Promise<Content> | undefined>>();

  constructor(
    private readonly client: BridgeClient,
    private readonly listings: Listings,
  ) {
    client.onChange.on(({ manager, paths }) => {
      for (const path of paths) this.forget({ manager, path });
      // A new version of a script may bring new versions of its external files.
      const ids = new Set(
        paths.map(parsePath).flatMap((it) => (it.part === 'source' ? it.id : [])),
      );
      this.forgetWhere(
        manager,
        (path) => path.includes('/external/') && ids.has(parsePath(path).id),
      );
    });
    listings.onReset.on((manager) => this.forgetWhere(manager, () => true));
  }

  /** Asks in one message for those that are not cached. What the reply leaves out is read alone. */
  readMany(manager: string, paths: string[]): Promise<Content>[] {
    const missing = paths.filter((path) => !this.filesOf(manager).get(path));
    let reply: Promise<Result<'getMany'>> | undefined;
    return paths.map((path) =>
      this.read({ manager, path }, async () => {
        reply ??= this.client.request(manager, 'getMany', { paths: missing });
        const file = (await reply).files.find((it) => it.path === path);
        return file ? { ...file, value: file.value ?? '' } : this.fetch({ manager, path });
      }),
    );
  }

  read(remote: Remote, fetch = () => this.fetch(remote)): Promise<Content> {
    const files = this.filesOf(remote.manager);
    const cached = files.get(remote.path);
    const announces = this.listings.all.get(remote.manager)?.manager.allow.includes('events');
    if (cached && announces) return cached;
    const reading = fetch();
    files.set(remote.path, reading);
    reading.catch(() => files.get(remote.path) === reading && files.set(remote.path, undefined));
    return reading;
  }

  /** Asks the manager, whatever is cached. */
  async fetch({ manager, path }: Remote): Promise<Content> {
    const reply = await this.client.request(manager, 'get', { path });
    return { ...reply, value: reply.value ?? '' };
  }

  forget(remote: Remote): void {
    this.filesOf(remote.manager).delete(remote.path);
    this.onStale.emit(remote);
  }

  private forgetWhere(manager: string, test: (path: string) => boolean): void {
    for (const path of [...this.filesOf(manager).keys()]) {
      if (test(path)) this.forget({ manager, path });
    }
  }

  private filesOf(manager: string): Map<string, Promise<Content> | undefined> {
    const files = this.cache.get(manager) ?? new Map<string, Promise<Content> | undefined>();
    this.cache.set(manager, files);
    return files;
  }
}
