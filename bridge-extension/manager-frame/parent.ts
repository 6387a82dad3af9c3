/**
 * The id of the extension that a message came from, if the frame sits right in a top-level page of
 * that extension. Both arguments are the browser's word. A content script has its page's origin,
 * and a sandboxed page has none.
 */
export function framingExtension(origin: string, ancestors: string[]): string | undefined {
  if (ancestors.length !== 1 || ancestors[0] !== origin) return undefined;
  return /^chrome-extension:\/\/([a-p]{32})$/.exec(origin)?.[1];
}
