import { Command } from 'commander';
import type { Context } from '../context.ts';
import { unregisterHost } from '../host/registration.ts';

export function unregisterCommand({ system, say }: Context): Command {
  return new Command('unregister')
    .description('remove the native host from every browser; scripts and profiles stay')
    .action(async () => {
      let count = 0;
      await unregisterHost(system, (what) => {
        count++;
        say(`Removed ${what}`);
      });
      if (count === 0) say('The native host is not registered.');
    });
}
