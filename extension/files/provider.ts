import * as vscode from 'vscode';
import { Code, hasCode, messageOf } from '../../shared/protocol/errors.ts';
import { plainText } from '../plain-text.ts';
import { uriOf } from '../scheme.ts';
import type { FileChange } from './changes.ts';
import type { Entry, Tree } from './tree.ts';

const TYPES = { folder: vscode.FileType.Directory, file: vscode.FileType.File };
const CHANGES = {
  created: vscode.FileChangeType.Created,
  changed: vscode.FileChangeType.Changed,
  deleted: vscode.FileChangeType.Deleted,
};

export interface FileAccess {
  read(file: string, entry: Entry & { type: 'remote' }): Promise<Uint8Array>;
  write(file: string, content: Uint8Array): Promise<void>;
  /** Whether unsaved text lives in this folder, or below it. */
  holdsUnsaved(folder: string): boolean;
}

/** Translates VS Code's calls and errors, and decides nothing. */
export class Provider implements vscode.FileSystemProvider {
  private readonly changes = new vscode.EventEmitter<vscode.FileChangeEvent[]>();
  readonly onDidChangeFile = this.changes.event;
  private readonly startTime = Date.now();
  private readonly changeTimes = new Map<string, number>();

  constructor(
    private readonly tree: Tree,
    private readonly access: FileAccess,
  ) {}

  announce(changes: FileChange[]): void {
    for (const [, file] of changes) {
      this.changeTimes.set(file, Math.max(Date.now(), this.timeOf(file) + 1));
    }
    const events = changes.map(([type, file]) => ({ type: CHANGES[type], uri: uriOf(file) }));
    if (events.length > 0) this.changes.fire(events);
  }

  async stat(uri: vscode.Uri): Promise<vscode.FileStat> {
    const entry = await this.find(uri);
    const readOnly = entry.type === 'generated' || (entry.type === 'remote' && !entry.writable);
    return {
      type: TYPES[entry.type === 'folder' ? 'folder' : 'file'],
      ctime: this.startTime,
      mtime: this.timeOf(uri.path),
      // VS Code refuses a save when the size has changed, which would forestall our own check by
      // content, and the merge of storage by key.
      size: 0,
      permissions: readOnly ? vscode.FilePermission.Readonly : undefined,
    };
  }

  async readDirectory(uri: vscode.Uri): Promise<[string, vscode.FileType][]> {
    const entry = await this.find(uri);
    if (entry.type !== 'folder') throw vscode.FileSystemError.FileNotADirectory(uri);
    return [...(await entry.children())].map(([name, type]) => [name, TYPES[type]]);
  }

  async readFile(uri: vscode.Uri): Promise<Uint8Array> {
    const entry = await this.find(uri);
    if (entry.type === 'folder') throw vscode.FileSystemError.FileIsADirectory(uri);
    if (entry.type === 'generated') return new TextEncoder().encode(await entry.text());
    return this.access.read(uri.path, entry).catch((error: unknown) => {
      throw hasCode(error, Code.notFound)
        ? vscode.FileSystemError.FileNotFound(plainText(error.message))
        : failure(error);
    });
  }

  writeFile(uri: vscode.Uri, content: Uint8Array): Promise<void> {
    return this.access.write(uri.path, content).catch((error: unknown) => {
      throw failure(error);
    });
  }

  createDirectory(uri: vscode.Uri): void {
    // VS Code makes the folder of a deleted script again before it saves there.
    if (!this.access.holdsUnsaved(uri.path)) throw readOnlyLayout();
  }

  delete(): void {
    throw readOnlyLayout();
  }

  rename(): void {
    throw readOnlyLayout();
  }

  watch(): vscode.Disposable {
    // Every change is announced, watched or not.
    return new vscode.Disposable(() => undefined);
  }

  private timeOf(file: string): number {
    return this.changeTimes.get(file) ?? this.startTime;
  }

  private async find(uri: vscode.Uri): Promise<Entry> {
    const entry = await this.tree.find(uri.path).catch((error: unknown) => {
      // Any other error would end a save before it reaches `writeFile`, which says more.
      if (!this.access.holdsUnsaved(uri.path)) throw failure(error);
    });
    if (!entry) throw vscode.FileSystemError.FileNotFound(uri);
    return entry;
  }
}

function failure(error: unknown): vscode.FileSystemError {
  return vscode.FileSystemError.Unavailable(plainText(messageOf(error)));
}

function readOnlyLayout(): vscode.FileSystemError {
  return vscode.FileSystemError.NoPermissions('Add, rename and remove scripts in the manager.');
}
