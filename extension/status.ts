import { Emitter } from '../shared/emitter.ts';
import type { BridgeClient } from '../shared/protocol/client.ts';
import type { Trouble } from '../shared/protocol/client-messages.ts';
import { editorTrouble, isWarning } from '../shared/editor-troubles.ts';
import type { Listings } from './files/listings.ts';

export class EditorStatus {
  readonly onUpdate = new Emitter();
  private whySilent: Trouble | undefined;

  constructor(
    private readonly client: BridgeClient,
    private readonly listings: Listings,
    private readonly version: string,
  ) {
    listings.onUpdate.on(() => {
      if (client.status) this.whySilent = undefined;
      this.onUpdate.emit();
    });
  }

  /** What stands between this editor and the managers that it asked for, the gravest first. */
  troubles(): Trouble[] {
    const { status } = this.client;
    if (!status) return [this.whySilent ?? editorTrouble('no-bridge')];
    const unlisted = [...this.listings.all.values()].flatMap(({ manager, error, live }) =>
      error && live ? editorTrouble('no-list', manager.name, error) : [],
    );
    return [
      ...(status.version === this.version ? [] : [editorTrouble('other-version', status.version)]),
      ...status.troubles,
      ...unlisted,
    ].sort((a, b) => Number(isWarning(a)) - Number(isWarning(b)));
  }

  /** Finding out why the bridge is silent takes probes, which load later. */
  explainSilence(cause: Trouble): void {
    this.whySilent = cause;
    this.onUpdate.emit();
  }
}
