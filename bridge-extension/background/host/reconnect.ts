import { Emitter } from '../../../shared/emitter.ts';
import type { Outcome } from '../../../shared/host/jobs.ts';
import { WHERE_THE_CODE_GOES } from '../../../shared/host/pairing.ts';
import { managerNamed, type KnownManager } from '../../../shared/managers.ts';
import type { ManagerStatus } from '../../../shared/protocol/client-messages.ts';
import { messageOf } from '../../../shared/protocol/errors.ts';
import type { Bridge } from '../bridge.ts';
import type { Client } from '../clients/client.ts';
import type { NativeHost } from './native-host.ts';
import type { Pairings } from './pairings.ts';

// Under a client's own time limit. The attempt goes on after it.
const ANSWER_MS = 60_000;
const STILL_WAITING: Outcome = {
  text: 'Reconnect is still waiting. If the browser asks whether to allow debugging, choose Allow.',
  failed: false,
};

const reachOf = ({ kind }: ManagerStatus): KnownManager['reach'] =>
  managerNamed(kind)?.reach ?? 'built-in';

/** Brings lost managers back. It touches only ids that hold a grant, and grants nothing. */
export class Reconnect {
  /** How the latest attempt failed, for the managers that are still away. */
  readonly failures = new Map<string, string>();
  readonly onUpdate = new Emitter();
  private readonly attempts = new Map<string, Promise<Outcome>>();

  constructor(
    private readonly bridge: Bridge,
    private readonly host: NativeHost,
    private readonly pairings: Pairings,
  ) {
    const { registry, grants } = bridge;
    registry.onUpdate.on(() => {
      for (const id of this.failures.keys()) {
        if (registry.connections.has(id) || !grants.allowsAnyone(id)) this.failures.delete(id);
      }
    });
  }

  get isBusy(): boolean {
    return this.attempts.size > 0;
  }

  async run(client: Client): Promise<Outcome[]> {
    const { access, grants, registry } = this.bridge;
    const lost = access
      .status(client)
      .managers.filter(({ id }) => grants.allowsAnyone(id) && !registry.connections.has(id));
    if (lost.length === 0) return [{ text: 'No manager needs reconnecting.', failed: false }];

    // A second press joins the first, and the adapters share one connection: each raises a dialog.
    const fresh = lost.filter(({ id }) => !this.attempts.has(id));
    const adapters = fresh.filter((manager) => reachOf(manager) === 'adapter');
    let attaching: Promise<Record<string, string>> | undefined;
    const attach = (): Promise<Record<string, string>> =>
      (attaching ??= this.host.ask('attach', { managers: adapters }, (reply) => reply.failures));
    for (const manager of fresh) this.begin(manager.id, this.bringBack(manager, attach));

    const outcomes = new Map<string, Outcome>();
    const settled = new Emitter();
    for (const { id } of lost) {
      void this.attempts.get(id)?.then((outcome) => (outcomes.set(id, outcome), settled.emit()));
    }
    await settled.until(() => outcomes.size === lost.length, ANSWER_MS);
    const all = lost.map(({ id }) => outcomes.get(id) ?? STILL_WAITING);
    return [...new Map(all.map((outcome) => [outcome.text, outcome])).values()];
  }

  private begin(id: string, work: Promise<string>): void {
    const attempt = work
      .then(
        (text) => ({ text, failed: false }),
        (error: unknown) => {
          this.failures.set(id, messageOf(error));
          return { text: messageOf(error), failed: true };
        },
      )
      .finally(() => {
        this.attempts.delete(id);
        this.onUpdate.emit();
      });
    this.attempts.set(id, attempt);
    this.failures.delete(id);
    this.onUpdate.emit();
  }

  private async bringBack(
    manager: ManagerStatus,
    attach: () => Promise<Record<string, string>>,
  ): Promise<string> {
    const { id, name } = manager;
    if (reachOf(manager) === 'pairing') {
      return `The pairing code for ${name} is ${await this.pairings.offer()}\n${WHERE_THE_CODE_GOES}`;
    }
    const attaches = reachOf(manager) === 'adapter';
    const failure = attaches && (await attach())[id];
    if (failure) throw new Error(failure);
    await this.bridge.registry.reach(id).catch(() => {
      throw new Error(`${name} does not answer. Reload it on the browser's extensions page.`);
    });
    return `${name} is connected again.${attaches ? ' Remote debugging is no longer needed.' : ''}`;
  }
}
