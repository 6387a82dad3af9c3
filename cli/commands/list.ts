import { Command } from 'commander';
import { assignFolders } from '../../shared/layout/names.ts';
import { scriptFiles, sourceFileName } from '../../shared/layout/script-files.ts';
import type { BridgeClient } from '../../shared/protocol/client.ts';
import type { ManagerStatus } from '../../shared/protocol/client-messages.ts';
import { messageOf } from '../../shared/protocol/errors.ts';
import type { ListedScript } from '../../shared/protocol/manager-messages.ts';
import { parsePath } from '../../shared/protocol/paths.ts';
import type { Context } from '../context.ts';
import { chooseManagers, reachBridge } from '../host/reach-bridge.ts';

interface ListOptions {
  json?: boolean;
  profile?: string;
  manager?: string;
}

/** One script, as `--json` prints it. */
interface Row extends Omit<ListedScript, 'path' | 'storage' | 'requires'> {
  manager: string;
  managerId: string;
  id: string;
  /** The source, in the editor's tree. */
  path: string;
  /** The source, the storage and the external files. */
  files: string[];
}

export function listCommand(context: Context): Command {
  return new Command('list')
    .description('list the scripts of a running browser, as the editor shows them')
    .option('--json', 'print a JSON array, for programs')
    .option('--profile <dir>', "the browser's folder (default: the only one running)")
    .option('--manager <name>', 'only this manager')
    .action(async (options: ListOptions) => {
      const done = new AbortController();
      try {
        const { profile } = options;
        const client = await reachBridge(context.system, { profile, signal: done.signal });
        await list(client, options, context);
      } finally {
        done.abort();
      }
    });
}

/** A manager that fails is named at the end, and the others are listed all the same. */
async function list(client: BridgeClient, options: ListOptions, context: Context): Promise<void> {
  const folders = assignFolders(new Map(), chooseManagers(client));
  const results = await Promise.allSettled(
    chooseManagers(client, options.manager).map(async (manager) => {
      const { list } = await client.request(manager.id, 'list', {});
      return rowsOf(manager, folders.get(manager.id)?.folder ?? '', list);
    }),
  );
  const rows = results
    .flatMap((result) => (result.status === 'fulfilled' ? result.value : []))
    .sort((a, b) => a.path.localeCompare(b.path, 'en'));
  const failures = results.flatMap((it) => (it.status === 'rejected' ? messageOf(it.reason) : []));

  if (options.json) context.say(JSON.stringify(rows, null, 2));
  else if (rows.length > 0) context.say(rows.map(describe).join('\n'));
  else if (failures.length === 0) context.warn('There are no scripts.');
  if (failures.length > 0) throw new Error(failures.join('\n'));
}

function rowsOf(manager: ManagerStatus, managerFolder: string, list: ListedScript[]): Row[] {
  const scripts = list.map((script) => ({ ...script, id: parsePath(script.path).id }));
  const placed = assignFolders(new Map(), scripts);
  return scripts.map((script) => {
    const { id, name, namespace, description, enabled, autoUpdate, size, lastModified } = script;
    const folder = placed.get(id)?.folder ?? '';
    const inTree = (file: string): string => `${managerFolder}/${folder}/${file}`;
    const files = [...scriptFiles(script, folder, manager.language)];
    return {
      ...{ manager: manager.kind, managerId: manager.id, id, name, namespace },
      path: inTree(sourceFileName(folder, manager.language)),
      files: files.flatMap(([file, content]) => ('path' in content ? inTree(file) : [])),
      ...{ description, enabled, autoUpdate, size, lastModified, patterns: script.patterns },
    };
  });
}

const describe = ({ path, enabled }: Row): string =>
  enabled === false ? `${path}\t(disabled)` : path;
