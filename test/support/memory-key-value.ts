import type { KeyValue } from '../../shared/key-value.ts';

export class MemoryKeyValue implements KeyValue {
  readonly data: Map<string, unknown>;
  /** While set, every write fails with this message. */
  fault: string | undefined;

  constructor(records: Record<string, unknown> = {}) {
    this.data = new Map(Object.entries(structuredClone(records)));
  }

  async get(key: string) {
    return copy(this.data.get(key));
  }

  async values(prefix: string) {
    return [...this.data].flatMap(([key, value]) => (key.startsWith(prefix) ? [copy(value)] : []));
  }

  async set(entries: [string, unknown][]) {
    if (this.fault) throw new Error(this.fault);
    for (const [key, value] of entries) this.data.set(key, copy(value));
  }

  async delete(keys: string[]) {
    for (const key of keys) this.data.delete(key);
  }
}

const copy = (value: unknown) =>
  typeof value === 'object' ? JSON.parse(JSON.stringify(value)) : value;
