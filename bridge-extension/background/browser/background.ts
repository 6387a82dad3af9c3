import { createBridge, type Bridge } from '../bridge.ts';
import { Errands } from '../errands.ts';
import { HostJobs } from '../host/host-jobs.ts';
import { editorTabs } from './editor-tabs.ts';
import { hostPlatform } from './host-platform.ts';
import { browserPlatform } from './platform.ts';
import { RunState } from './run-state.ts';

export interface Background {
  bridge: Bridge;
  run: RunState;
  hostJobs: HostJobs;
  errands: Errands;
}

export async function openBackground(): Promise<Background> {
  const run = await RunState.open();
  const bridge = await createBridge(browserPlatform(run));
  const errands = new Errands(bridge, editorTabs(run));
  bridge.methods.errands = errands.method;
  return { run, bridge, errands, hostJobs: await HostJobs.open(bridge, hostPlatform()) };
}
