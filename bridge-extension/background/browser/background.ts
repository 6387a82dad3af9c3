import { createBridge, type Bridge } from '../bridge.ts';
import { HostJobs } from '../host/host-jobs.ts';
import { hostPlatform } from './host-platform.ts';
import { browserPlatform } from './platform.ts';
import { RunState } from './run-state.ts';

export interface Background {
  bridge: Bridge;
  run: RunState;
  hostJobs: HostJobs;
}

export async function openBackground(): Promise<Background> {
  const run = await RunState.open();
  const bridge = await createBridge(browserPlatform(run));
  return { run, bridge, hostJobs: await HostJobs.open(bridge, hostPlatform()) };
}
