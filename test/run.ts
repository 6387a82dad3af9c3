// Usage: tsx test/run.ts [unit | vscode | e2e | FILE.test.ts]...   With no argument, everything.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, statSync } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { installWorkbench } from '../cli/workbench/install.ts';
import { summary, type Counts } from './runner/counts.ts';

const NOT_SOURCE = /^(\..*|node_modules|dist|fixtures)$/;
// A browser test waits about as much as it computes.
const LANES = 2;
const TIERS = {
  unit: { runner: 'in-node.ts', timeoutMs: 120_000 },
  vscode: { runner: 'in-vscode.ts', timeoutMs: 120_000 },
  e2e: { runner: 'in-node.ts', timeoutMs: 300_000 },
};
type Tier = keyof typeof TIERS;

function testFiles(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return NOT_SOURCE.test(entry.name) ? [] : testFiles(path);
    return entry.name.endsWith('.test.ts') ? [path] : [];
  });
}

function tierOf(file: string): Tier {
  const [top, tier] = file.split(sep);
  return top === 'test' && (tier === 'vscode' || tier === 'e2e') ? tier : 'unit';
}

/** In a process of its own, so that a crash is one failure and the other jobs still run. */
async function runJob(tier: Tier, files: string[]): Promise<Counts> {
  const { runner, timeoutMs } = TIERS[tier];
  const began = Date.now();
  const child = fork(join('test/runner', runner), [String(timeoutMs), ...files], {
    execArgv: ['--import', 'tsx'],
    silent: true,
  });
  let output = '';
  for (const stream of [child.stdout!, child.stderr!])
    stream.on('data', (text) => (output += text));
  let counts: Counts | undefined;
  child.on('message', (message: Counts) => (counts = message));
  const [code, signal] = await once(child, 'close');
  const title = tier === 'e2e' ? files[0] : `Tier: ${tier}`;
  console.log(`\n${title} (${Math.round((Date.now() - began) / 1000)} s)${output.trimEnd()}`);
  if (counts && code === 0) return counts;
  console.error(`${title} crashed (${signal ?? `exit code ${code}`}).`);
  return { passed: 0, skipped: 0, ...counts, failed: (counts?.failed ?? 0) + 1 };
}

const picks = process.argv.slice(2);
const allFiles = testFiles('.').sort();
const matches = (file: string, pick: string) => [tierOf(file), file].includes(relative('.', pick));
const picked = allFiles.filter((file) => !picks.length || picks.some((it) => matches(file, it)));
const total: Counts = { passed: 0, failed: 0, skipped: 0 };

for (const pick of picks.filter((it) => !allFiles.some((file) => matches(file, it)))) {
  console.error(`${pick} is neither a test file nor a tier (${Object.keys(TIERS).join(', ')}).`);
  total.failed++;
}
const inTier = (tier: Tier) => picked.filter((file) => tierOf(file) === tier);
const biggestFirst = (a: string, b: string) => statSync(b).size - statSync(a).size;
const jobs = [
  ['unit', inTier('unit')] as const,
  ...inTier('e2e')
    .sort(biggestFirst)
    .map((file) => ['e2e', [file]] as [Tier, string[]]),
  ['vscode', inTier('vscode')] as const,
].filter(([, files]) => files.length > 0);

if (jobs.some(([tier]) => tier !== 'unit')) await installWorkbench(console.log);
const lanes = Array.from({ length: LANES }, async () => {
  for (let job = jobs.shift(); job; job = jobs.shift()) {
    const counts = await runJob(job[0], job[1]);
    for (const key of ['passed', 'failed', 'skipped'] as const) total[key] += counts[key];
  }
});
await Promise.all(lanes);
console.log(summary(total));
process.exitCode = total.failed > 0 ? 1 : 0;
