import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';

/** The command lines of the running processes that name this profile. */
export function processesOn(profile: string) {
  return commandLines().filter((line) => line.includes(profile));
}

/** Sends a signal to each process that names this profile. */
export function signalAll(profile: string, signal: NodeJS.Signals) {
  for (const line of execFileSync('ps', ['-A', '-ww', '-o', 'pid=,args='], {
    encoding: 'utf8',
  }).split('\n')) {
    if (line.includes(profile)) process.kill(parseInt(line), signal);
  }
}

function commandLines() {
  // A small Linux image has no ps.
  if (process.platform !== 'linux') {
    return execFileSync('ps', ['-A', '-ww', '-o', 'args='], { encoding: 'utf8' }).split('\n');
  }
  return readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name))
    .map((pid) => {
      try {
        return readFileSync(`/proc/${pid}/cmdline`, 'utf8');
      } catch {
        return '';
      }
    });
}
