import * as v from 'valibot';
import type { KeyValue } from '../../../shared/key-value.ts';
import { openVersioned } from '../../../shared/versioned.ts';
import type { Bridge } from '../bridge.ts';
import { COMMAND_LINE } from '../clients/client.ts';
import { NativeHost, type HostNeeds } from './native-host.ts';

const KEY = 'profile';
const STORE = {
  what: "The record of this profile's folder",
  format: 1,
  schema: v.object({ profile: v.string() }),
};

export interface HostPlatform extends Pick<HostNeeds, 'family' | 'dial'> {
  store: KeyValue;
}

/** What the bridge does through the native host. */
export class HostJobs {
  readonly host: NativeHost;

  private constructor(
    private readonly bridge: Bridge,
    private readonly platform: HostPlatform,
    private profile: string | undefined,
  ) {
    this.host = new NativeHost({
      ...platform,
      profile: () => this.profile,
      isNeeded: () => this.allowsCommands(),
    });
    this.host.onLine.on(({ link }) => {
      bridge.sessions.serve({ party: COMMAND_LINE, connectTo: ['all'] }, link, bridge.methods);
    });
    bridge.grants.onChange.on(() => void this.host.review());
    void this.host.review();
  }

  static async open(bridge: Bridge, platform: HostPlatform): Promise<HostJobs> {
    return new HostJobs(bridge, platform, await readProfile(platform.store).catch(() => undefined));
  }

  /** The host has just been registered. An extension can't find out its own profile's folder. */
  async useHost(profile: string): Promise<void> {
    if (profile !== (await readProfile(this.platform.store))) {
      await this.platform.store.set([[KEY, { format: STORE.format, profile }]]);
      this.profile = profile;
      this.host.stop();
    }
    await this.host.review();
    if (this.host.problem) throw new Error(this.host.problem);
  }

  private allowsCommands(): boolean {
    const grants = Object.values(this.bridge.grants.all[COMMAND_LINE] ?? {});
    return grants.some(({ access }) => access !== 'none');
  }
}

async function readProfile(store: KeyValue): Promise<string | undefined> {
  return openVersioned(await store.get(KEY), STORE)?.profile;
}
