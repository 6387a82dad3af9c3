import { CONTROL_GLOBAL, type BridgeControl } from '../../../shared/attaching.ts';
import { toWireError } from '../../../shared/protocol/errors.ts';
import { VSCODE_DEV } from '../../names.ts';
import { COMMAND_LINE, LOCAL_EDITOR, OWNER } from '../clients/client.ts';
import type { FirstRun } from '../first-run.ts';
import type { Background } from './background.ts';

/** Only code in the background itself, which is the browser's debugger, can reach this global. */
export function offerControl(ready: Promise<Background>, firstRun: FirstRun): void {
  const control: BridgeControl = {
    async trustRun({ managerIds, localOrigin }) {
      const { bridge, run } = await ready;
      await firstRun.leaveToStart();
      await run.trust(localOrigin);
      const editor = localOrigin ? LOCAL_EDITOR : VSCODE_DEV;
      await bridge.grants.allowUndecided([editor, COMMAND_LINE], managerIds);
      bridge.guard.check();
    },
    showFirstRun: () => firstRun.showBehindEditor(),
    useHost: async (place) => (await ready).hostJobs.useHost(place),
    trustCompanion: async (id) => (await ready).hostJobs.pairings.trust(id),
    offerPairing: async () => (await ready).hostJobs.pairings.offer(),
    connectedManagers: async () => [...(await ready).bridge.registry.connections.keys()],
    isEditorReady: async () => (await ready).bridge.sessions.clients.some((it) => it.editorVersion),
    async request(manager, action, params) {
      const { relay } = (await ready).bridge;
      const client = { party: OWNER, connectTo: ['all'] };
      return relay
        .pass(client, { action, deadline: Infinity }, { ...params, manager })
        .catch((error: unknown) => ({ error: toWireError(error) }));
    },
  };
  Object.assign(globalThis, { [CONTROL_GLOBAL]: control });
}
