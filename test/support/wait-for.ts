// Also runs inside VS Code, so it imports nothing from Node.

/** Generous, because machines are slow and loaded. A passing test never waits it out. */
export const PATIENCE_MS = Number(process.env.MONKEYBRIDGE_PATIENCE_MS ?? 90_000);

/** Resolves to the first truthy result of `condition`. A throw counts as "not yet". */
export async function waitFor<T>(
  condition: () => T | Promise<T>,
  what = String(condition),
  timeoutMs = PATIENCE_MS,
): Promise<NonNullable<T>> {
  // Made here, so that its stack names the test that waited.
  const failure = new Error(`Gave up after ${timeoutMs / 1000} s waiting for: ${what}`);
  const deadline = Date.now() + timeoutMs;
  let last: unknown;
  do {
    try {
      const result = await condition();
      if (result) return result;
      last = result;
    } catch (error) {
      last = error;
    }
    await new Promise((resolve) => setTimeout(resolve, 100));
  } while (Date.now() < deadline);
  failure.message += `\nLast seen: ${last instanceof Error ? last.message : String(last)}`;
  throw failure;
}
