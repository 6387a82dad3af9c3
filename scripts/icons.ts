import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { initWasm, Resvg } from '@resvg/resvg-wasm';

export const ICON_SOURCE = 'assets/icon.svg';
const GROUND = '#0b5fc2';

/** A browser manifest's `icons`. */
export const ICONS = Object.fromEntries([16, 32, 48, 128].map((it) => [it, `icon-${it}.png`]));

await initWasm(readFile(createRequire(import.meta.url).resolve('@resvg/resvg-wasm/index_bg.wasm')));

/** Draws the icon into `folder`. Another `ground` colour tells the playground from the bridge. */
export async function drawIcons(
  folder: string,
  { icons = ICONS, ground = GROUND } = {},
): Promise<void> {
  const svg = (await readFile(ICON_SOURCE, 'utf8')).replace(GROUND, ground);
  await mkdir(folder, { recursive: true });
  for (const [size, file] of Object.entries(icons)) {
    const drawn = new Resvg(svg, { fitTo: { mode: 'width', value: Number(size) } }).render();
    await writeFile(`${folder}/${file}`, drawn.asPng());
  }
}
