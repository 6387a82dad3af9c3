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

/** Where the browser is, as `start` or `connect` told it to the bridge. */
const whereabouts = v.object({
  family: v.picklist(['chromium', 'firefox']),
  profile: v.optional(v.string()),
});
export type Whereabouts = v.InferOutput<typeof whereabouts>;

const nothing = v.object({});
const code = v.object({ code: v.string() });

/** What the bridge asks of the host: {method: "host", action, …}. */
export const HOST_ACTIONS = {
  /** Comes first. The host opens its socket. */
  begin: { request: v.object({ format: v.number(), ...whereabouts.entries }), reply: nothing },
  /** Loads adapters through the browser's debugger. `failures` is by extension id. */
  attach: {
    request: v.object({ managers: v.array(v.object({ id: v.string(), kind: v.string() })) }),
    reply: v.object({ failures: v.record(v.string(), v.string()) }),
  },
  /** Listens for a companion with one of these ids. */
  offerPairing: { request: v.object({ ids: v.array(v.string()) }), reply: code },
  /** Answered when the port has closed: with an error, if no companion got a line. */
  awaitPairing: { request: code, reply: nothing },
};
export type HostActions = typeof HOST_ACTIONS;
