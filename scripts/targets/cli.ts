import { chmod, copyFile } from 'node:fs/promises';
import manifest from '../../package.json' with { type: 'json' };
import { bundle } from '../bundle.ts';

const PROGRAMS = { 'dist/cli.js': 'cli/main.ts', 'dist/host.js': 'cli/host/main.ts' };

export async function buildCli(): Promise<void> {
  for (const [file, entry] of Object.entries(PROGRAMS)) {
    await bundle(entry, file, {
      platform: 'node',
      format: 'esm',
      // jsonc-parser's UMD build can't be bundled.
      mainFields: ['module', 'main'],
      banner: { js: '#!/usr/bin/env node' },
      // package.json's dependencies are installed beside it; all else is bundled.
      external: Object.keys(manifest.dependencies),
    });
  }
  await chmod('dist/cli.js', 0o755);
  await copyFile('cli/workbench/demo.html', 'dist/demo.html');
}
