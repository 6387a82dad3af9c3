import * as v from 'valibot';

/** Stored data that this release must neither use nor replace. */
class UnreadableStoreError extends Error {}

/**
 * Opens a record of the form `{format, …}`; undefined when nothing is stored yet.
 * `what` names the store in a message, such as "The list of allowed editors".
 */
export function openVersioned<Schema extends v.GenericSchema>(
  stored: unknown,
  { what, format, schema }: { what: string; format: number; schema: Schema },
): v.InferOutput<Schema> | undefined {
  if (stored === undefined) return undefined;
  const found = v.is(v.object({ format: v.number() }), stored) ? stored.format : undefined;
  if (found !== undefined && found > format) {
    throw new UnreadableStoreError(
      `${what} was written by a newer Monkeybridge (format ${found}) and is left untouched. Update Monkeybridge.`,
    );
  }
  const parsed = v.safeParse(schema, stored);
  if (found === format && parsed.success) return parsed.output;
  throw new UnreadableStoreError(`${what} is damaged and is left untouched. Restore or remove it.`);
}
