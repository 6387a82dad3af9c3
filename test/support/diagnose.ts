import { waitFor } from './wait-for.ts';
import type { Workbench } from './workbench.ts';

/** Checks that the status bar and Diagnose both name `cause`, and Diagnose its hop. */
export async function bothName(workbench: Workbench, cause: string, hop: string) {
  await workbench.page.bringToFront();
  await workbench.statusSays(new RegExp(cause));
  await workbench.command('Monkeybridge: Diagnose');
  await workbench.notified(new RegExp(`^Broken at "${hop}": ${cause}`));
  await waitFor(async () => (await workbench.text()).includes(`BROKEN: ${cause}`), 'the report');
}
