import { Emitter } from '../../shared/emitter.ts';
import { parsePath } from '../../shared/protocol/paths.ts';
import { normalised } from '../../shared/text.ts';
import type { Remote } from '../files/contents.ts';

/** The script that a buffer belongs to, and the version of it that the buffer was edited from. */
export interface Base extends Remote {
  /** Of a source. Without it, or without `text` for storage, the version is unknown. */
  hash?: string;
  /** Of storage, which is compared by key. */
  text?: string;
}

export interface Version extends Remote {
  value: string;
  hash?: string;
}

// The TypeScript server and the editor may each be some reads behind.
const KEPT_OFFERS = 4;

export function baseFrom({ manager, path, value, hash }: Version): Base {
  return { manager, path, hash, text: parsePath(path).part === 'storage' ? value : undefined };
}

/**
 * The base of each buffer. Reading a file does not move it: the TypeScript server reads too, and
 * VS Code drops what it has read if the user types first. A version becomes the base only when the
 * buffer is seen to hold its text.
 */
export class Buffers {
  readonly onRebase = new Emitter<string>();
  private readonly bases = new Map<string, Base>();
  private readonly offers = new Map<string, Version[]>();

  baseOf(file: string): Base | undefined {
    return this.bases.get(file);
  }

  /** The version that was read last, which is the base of a write that has no buffer. */
  lastRead(file: string): Base | undefined {
    const version = this.offers.get(file)?.at(-1);
    return version ? baseFrom(version) : this.bases.get(file);
  }

  offer(file: string, version: Version): void {
    const others = (this.offers.get(file) ?? []).filter((it) => !isSame(it, version));
    this.offers.set(file, [...others, version].slice(-KEPT_OFFERS));
  }

  /** `text` is called only when there is a version to compare it with. */
  observe(file: string, text: () => string): void {
    const base = this.bases.get(file);
    const offers = this.offers.get(file) ?? [];
    if (offers.every((version) => isSame(version, base))) return;
    const held = normalised(text());
    const version = offers.findLast(({ value }) => normalised(value) === held);
    if (!version) return;
    this.offers.set(file, offers.slice(offers.indexOf(version)));
    this.bases.set(file, baseFrom(version));
    this.onRebase.emit(file);
  }

  /** For after a save, a restore, or the user's choice in a conflict. */
  rebase(file: string, base: Base): void {
    this.offers.delete(file);
    this.bases.set(file, base);
    this.onRebase.emit(file);
  }
}

function isSame(version: Version, other: Base | undefined): boolean {
  return version.hash === other?.hash && version.path === other?.path;
}
