// How an editor that hears nothing from the bridge finds out why. See docs/troubleshooting.md.

/** A web-accessible file of the bridge. It loads whether or not the bridge has site access. */
export const BEACON_FILE = 'beacon.json';

/** Sent on the relay's channel, and answered by the relay itself. */
export const RELAY_PROBE = { type: 'probe' };

export interface RelayAnswer {
  type: 'here';
  /** The bridge was turned off or reloaded after this relay started. */
  cutOff: boolean;
  /** Differs by profile in Firefox, so only a frame that the background accepts is told. */
  beacon?: string;
}
