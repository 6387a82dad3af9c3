// What passes between the bridge and the native host, beside the lines that the host opens.
import * as v from 'valibot';

export const HOST_NAME = 'monkeybridge.host';
/** Goes up when a bridge and a host of different releases can no longer work together. */
export const HOST_FORMAT = 1;

/** Who is at the far end of a line. */
export const caller = v.variant('role', [
  v.object({ role: v.literal('command') }),
  v.object({ role: v.literal('manager'), id: v.string() }),
]);
export type Caller = v.InferOutput<typeof caller>;

/** What the bridge asks of the host: {method: "host", action, …}. */
export const HOST_ACTIONS = {
  /** Comes first. The host opens its socket. */
  begin: {
    request: v.object({
      format: v.number(),
      family: v.picklist(['chromium', 'firefox']),
      /** The profile's folder, as `start` or `connect` told it to the bridge. */
      profile: v.optional(v.string()),
    }),
    reply: v.object({}),
  },
};
export type HostActions = typeof HOST_ACTIONS;
