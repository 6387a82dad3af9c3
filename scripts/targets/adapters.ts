import { MANAGERS } from '../../shared/managers.ts';
import { bundle } from '../bundle.ts';

/** One self-contained script for each manager that is reached through the debugger. */
export async function buildAdapters(): Promise<void> {
  await Promise.all(
    MANAGERS.filter(({ reach }) => reach === 'adapter').map(({ kind }) =>
      bundle(`managers/${kind}/adapter.ts`, `dist/adapters/${kind}.js`),
    ),
  );
}
