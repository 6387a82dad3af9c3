import { createBridge, type Bridge } from '../bridge.ts';
import { browserPlatform } from './platform.ts';
import { RunState } from './run-state.ts';

export interface Background {
  bridge: Bridge;
  run: RunState;
}

export async function openBackground(): Promise<Background> {
  const run = await RunState.open();
  return { run, bridge: await createBridge(browserPlatform(run)) };
}
