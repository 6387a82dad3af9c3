import { chmod, copyFile } from 'node:fs/promises';
import manifest from '../../package.json' with { type: 'json' };
import { bundle } from '../bundle.ts';

export async function buildCli(): Promise<void> {
  await bundle('cli/main.ts', 'dist/cli.js', {
    platform: 'node',
    format: 'esm',
    banner: { js: '#!/usr/bin/env node' },
    // package.json's dependencies are installed beside it; all else is bundled.
    external: Object.keys(manifest.dependencies),
  });
  await chmod('dist/cli.js', 0o755);
  await copyFile('cli/workbench/demo.html', 'dist/demo.html');
}
