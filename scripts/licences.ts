import { readdir, readFile } from 'node:fs/promises';

export const LICENCES_FILE = 'THIRD-PARTY-LICENSES.txt';

/** The licence of each npm package that one of these bundled files belongs to. */
export async function licencesOf(inputs: Iterable<string>): Promise<string> {
  const folders = [...inputs].flatMap(
    (it) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(it)?.[0] ?? [],
  );
  const notices = await Promise.all([...new Set(folders)].sort().map(noticeOf));
  return notices.join(`\n\n${'-'.repeat(80)}\n\n`);
}

async function noticeOf(folder: string): Promise<string> {
  const manifest = await readFile(`${folder}/package.json`, 'utf8');
  const { name, version, license } = JSON.parse(manifest) as Record<string, string>;
  const file = (await readdir(folder)).find((it) => /^(licen[cs]e|copying)/i.test(it));
  if (!file && !license) throw new Error(`${name} is bundled, and names no licence.`);
  const text = file ? await readFile(`${folder}/${file}`, 'utf8') : '';
  return `${name} ${version} (${license})\n\n${text}`.trim();
}
