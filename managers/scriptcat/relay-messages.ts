// The adapter runs in ScriptCat's worker, which can neither open a port to the bridge nor frame a
// page. So a relay in ScriptCat's offscreen document, which is always open and shows nowhere, does.

export const RELAY_PAGE = 'src/offscreen.html';
/** The relay says on this BroadcastChannel that it has started. */
export const RELAY_STARTED = 'monkeybridge-relay';

export type RelayRequest =
  /** Comes with a port. The line lasts as long as the worker holds the Web Lock of this name. */
  | { monkeybridge: 'dial'; lock: string }
  /** A runtime message for all of ScriptCat: the worker does not hear those that it sends itself. */
  | { monkeybridge: 'broadcast'; message: object };
