import { openDB, type IDBPDatabase } from 'idb';

/** A durable store. The entries of one `set` are stored together or not at all. */
export interface KeyValue {
  get(key: string): Promise<unknown>;
  /** The values of the keys that start with `prefix`. */
  values(prefix: string): Promise<unknown[]>;
  set(entries: [string, unknown][]): Promise<void>;
  delete(keys: string[]): Promise<void>;
}

const TABLE = 'data';

export function indexedDbStore(name: string): KeyValue {
  let opening: Promise<IDBPDatabase> | undefined;
  const open = (): Promise<IDBPDatabase> =>
    (opening ??= openDB(name, 1, {
      upgrade: (database) => void database.createObjectStore(TABLE),
      terminated: () => (opening = undefined),
    }));
  return {
    get: async (key) => (await open()).get(TABLE, key) as Promise<unknown>,
    values: async (prefix) =>
      (await open()).getAll(TABLE, IDBKeyRange.bound(prefix, `${prefix}\uffff`)),
    async set(entries) {
      const { store, done } = (await open()).transaction(TABLE, 'readwrite');
      await Promise.all([...entries.map(([key, value]) => store.put(value, key)), done]);
    },
    async delete(keys) {
      const { store, done } = (await open()).transaction(TABLE, 'readwrite');
      await Promise.all([...keys.map((key) => store.delete(key)), done]);
    },
  };
}
