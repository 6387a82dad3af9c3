import type { HostState } from '../../shared/host/jobs.ts';
import type { HistoryEntry, Status } from '../../shared/protocol/client-messages.ts';
import type { ListedScript } from '../../shared/protocol/manager-messages.ts';
import type { PageClient } from '../page-client.ts';
import type { Overview } from '../page-messages.ts';

/** All that one drawing of the popup needs. */
export interface View {
  client: PageClient;
  status: Status;
  overview: Overview;
  host: HostState;
  writes: HistoryEntry[];
  /** In a tab there is room for everything; under the toolbar, what is settled is folded. */
  roomy: boolean;
  /** By manager id, for those where some grant is limited to chosen scripts. */
  scripts: Map<string, ListedScript[]>;
  /** Shows the error, if the action fails. */
  attempt(action: Promise<unknown>): void;
}
