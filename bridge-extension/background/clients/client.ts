import type { Status } from '../../../shared/protocol/client-messages.ts';
import type { Grant } from '../../page-messages.ts';

/** Who is at the other end of a link, by what the browser reports. */
export interface Client {
  /** The key of its grants: an editor's origin, `local` or `cli`. Or `OWNER`. */
  party: string;
  connectTo: string[];
  tabId?: number;
  /** Set once an editor shows the tree. */
  editorVersion?: string;
}

/** The bridge's own pages and the browser's debugger, which can grant themselves anything. */
export const OWNER = 'owner';
export const LOCAL_EDITOR = 'local';
export const COMMAND_LINE = 'cli';

export interface Access {
  grant(client: Client, manager: string): Grant;
  status(client: Client): Status;
}
