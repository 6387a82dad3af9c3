// Plain JavaScript on Node alone, because it runs before anything is installed.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import process from 'node:process';

const STAMP = 'node_modules/.installed-lockfile';
const lockfile = readFileSync('package-lock.json', 'utf8');

if (!existsSync(STAMP) || readFileSync(STAMP, 'utf8') !== lockfile) {
  process.stdout.write('Installing the dependencies. This happens once.\n');
  // No dependency needs its install script, and our own would only build twice.
  const { status } = spawnSync('npm ci --include=dev --ignore-scripts', {
    stdio: 'inherit',
    shell: true,
  });
  if (status !== 0) process.exit(status ?? 1);
  writeFileSync(STAMP, lockfile);
}
