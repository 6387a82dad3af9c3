import type { Command } from 'commander';
import type { Context } from '../context.ts';
import { folderCommand, runOnce, type Flags } from '../disk/command.ts';

const EXAMPLES = `
  monkeybridge pull ~/userscripts             every script, with typings for your editor
  monkeybridge pull ~/userscripts --storage   and each script's storage.json
  monkeybridge pull ~/userscripts --dry-run   what has changed in the browser`;

export function pullCommand(context: Context): Command {
  return folderCommand('pull', "write a running browser's scripts to a folder", EXAMPLES)
    .option('--delete', 'move the files of deleted scripts to .monkeybridge/trash')
    .option('--force', "in a conflict, take the manager's version and move yours to that trash")
    .action((dir: string, flags: Flags) =>
      runOnce(context, dir, { ...flags, pulls: true, pushes: false }),
    );
}
