import type { WireError } from '../../shared/protocol/errors.ts';

// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Reply = Record<string, any> & { error?: WireError };

export interface ChangeEvent {
  paths: string[];
  list: boolean;
}

/** A running browser with one manager behind the bridge. */
export interface Driver {
  /** One request through the bridge. A refusal resolves, with an `error`. */
  request(action: string, params: object): Promise<unknown>;
  /** Passes on the change events that a client of the bridge gets. Needed with `events`. */
  listen?(listener: (change: ChangeEvent) => void): Promise<void>;
  /** Restarts the browser on the same profile, and resolves once the manager is connected again. */
  restart(): Promise<void>;
  stop(): Promise<unknown>;
  /** Whether the bridge found the editor on the manager's site blacklist, having put it there. */
  isGuarded?(): Promise<boolean>;
  /** Loads a page, and gives the `--mark` property of its root element, which test scripts set. */
  markOn?(url: string): Promise<string>;
  /** Keys that this build can't store. It must refuse them, and change nothing. */
  unfitKeys?: string[];
  /** Acts past the bridge, as the manager's own dashboard does. `id` is the first part of a path. */
  own?: {
    /** Needed without `create`. */
    install?(source: string): Promise<unknown>;
    edit?(id: string, source: string): Promise<unknown>;
    /** Needed without `delete`. */
    trash?(id: string): Promise<unknown>;
    emptyTrash?(): Promise<unknown>;
  };
}
