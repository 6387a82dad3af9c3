// Usage: tsx test/bench/run.ts [PART]...   docs/performance.md has the method.
import { mkdirSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { resolve } from 'node:path';
import { bytesBeforeTree, MOST_BYTES } from './code-size.ts';
import { table, type Figure } from './figures.ts';
import { heapAfterSaves } from './heap.ts';
import { idle, reopening, treeRequests } from './messages.ts';
import { saveAndOpen } from './save-and-open.ts';
import { costsAt, scaling } from './scaling.ts';
import { warmSearch } from './search.ts';
import { setStage, type Stage } from './stage.ts';
import { treeBesideMemoryFolder } from './tree.ts';

const JSON_FILE = '.test-output/bench.json';
const PARTS = ['save', 'reopen', 'heap', 'scaling', 'tree', 'search', 'idle'];
const picks = process.argv.slice(2);
const unknown = picks.find((it) => !PARTS.includes(it));
if (unknown) throw new Error(`The benchmark has no part ${unknown}. It has ${PARTS.join(', ')}.`);

async function part<T>(name: string, measure: () => Promise<T[]>) {
  if (picks.length > 0 && !picks.includes(name)) return [];
  console.error(`Measuring: ${name}`);
  return measure();
}

async function measure(stage: Stage) {
  const figures: Figure[] = [];
  async function at<T>(count: number, work: () => Promise<T>) {
    await stage.manager.call('fillTo', count);
    return work();
  }
  const add = async (
    name: string,
    count: number,
    work: (stage: Stage, count: number) => Promise<Figure[]>,
  ) => figures.push(...(await part(name, () => at(count, () => work(stage, count)))));

  await add('save', 100, saveAndOpen);
  await add('reopen', 100, reopening);
  await add('heap', 100, heapAfterSaves);
  await add('scaling', 100, async () =>
    scaling(await costsAt(stage, 100), await at(1000, () => costsAt(stage, 1000))),
  );
  await add('tree', 1000, treeBesideMemoryFolder);
  await add('tree', 1000, treeRequests);
  await add('search', 1000, warmSearch);
  await add('idle', 100, idle);
  return figures;
}

const bytes = bytesBeforeTree();
const kilobytes = (count: number) => `${(count / 1000).toFixed(1)} KB`;
const results: Record<string, Figure[]> = {
  Build: [
    {
      work: 'Code loaded before the tree',
      found: kilobytes(bytes),
      goal: `≤ ${kilobytes(MOST_BYTES)}`,
      met: bytes <= MOST_BYTES,
    },
  ],
};
const real = process.env.MONKEYBRIDGE_VIOLENTMONKEY;
const managers = { Playground: [], ...(real ? { Violentmonkey: [resolve(real)] } : {}) };
let browser = '';
for (const [name, load] of Object.entries(managers)) {
  console.error(`Starting a browser for ${name}`);
  const stage = await setStage(name, load);
  browser = await stage.run.browser.version();
  results[name] = await measure(stage).finally(() => stage.run.stop());
}

const machine = { browser, node: process.version, cores: cpus().length, cpu: cpus()[0].model };
for (const [name, figures] of Object.entries(results))
  console.log(`\n${name}\n\n${table(figures)}`);
mkdirSync('.test-output', { recursive: true });
writeFileSync(JSON_FILE, `${JSON.stringify({ machine, results }, null, 2)}\n`);
console.log(`\n${Object.values(machine).join(', ')}. The same as JSON: ${JSON_FILE}`);
process.exit();
