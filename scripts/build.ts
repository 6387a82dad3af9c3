import { rm, writeFile } from 'node:fs/promises';
import { bundledFiles } from './bundle.ts';
import { LICENCES_FILE, licencesOf } from './licences.ts';
import { buildAdapters } from './targets/adapters.ts';
import { buildBridge } from './targets/bridge.ts';
import { buildCli } from './targets/cli.ts';
import { buildExtension } from './targets/extension.ts';
import { buildKit } from './targets/kit.ts';
import { buildPlayground } from './targets/playground.ts';

await rm('dist', { recursive: true, force: true });
await Promise.all([buildAdapters(), buildCli(), buildExtension(), buildKit(), buildPlayground()]);
// The bridge carries a copy of the VS Code extension.
await buildBridge();
await writeFile(`dist/${LICENCES_FILE}`, await licencesOf(bundledFiles));
