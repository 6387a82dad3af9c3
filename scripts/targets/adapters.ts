import { existsSync } from 'node:fs';
import { MANAGERS } from '../../shared/managers.ts';
import { bundle } from '../bundle.ts';

/** One self-contained script for each manager that is reached through the debugger. */
export async function buildAdapters(): Promise<void> {
  const entry = (kind: string): string => `managers/${kind}/adapter.ts`;
  await Promise.all(
    MANAGERS.filter(({ reach, kind }) => reach === 'adapter' && existsSync(entry(kind))).map(
      ({ kind }) => bundle(entry(kind), `dist/adapters/${kind}.js`),
    ),
  );
}
