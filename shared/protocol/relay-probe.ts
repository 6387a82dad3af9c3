// How an editor that hears nothing from the bridge finds out why. See docs/troubleshooting.md.
import * as v from 'valibot';

/** A web-accessible file of the bridge. It loads whether or not the bridge has site access. */
export const BEACON_FILE = 'beacon.json';

/** Sent on the relay's channel, and answered by the relay itself. */
export const relayProbe = v.object({ type: v.literal('probe') });

export const relayAnswer = v.object({
  type: v.literal('here'),
  /** The bridge was turned off or reloaded after this relay started. */
  cutOff: v.boolean(),
  /** Differs by profile in Firefox, so only a frame that the background accepts is told. */
  beacon: v.optional(v.string()),
});
export type RelayAnswer = v.InferOutput<typeof relayAnswer>;
