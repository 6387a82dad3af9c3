// For adapters that keep the editor's origins on a manager's site blacklist.
import { BridgeError, Code } from '../../shared/protocol/errors.ts';

// A rule for the front page alone does not cover a site.
const SAMPLE_PATHS = ['/', '/any/page?query'];

/** The origin without a closing slash. Its host may start with `*.`. */
export function bareOrigin(origin: string): string {
  const [, found] = /^(https?:\/\/[^\s/]+)\/?$/.exec(origin) ?? [];
  if (found) return found;
  throw new BridgeError(
    Code.invalid,
    `${JSON.stringify(origin)} is not an origin such as https://vscode.dev.`,
  );
}

/** Addresses that a blacklist must all match to cover the origin. */
export function samplePagesOf(origin: string): string[] {
  return SAMPLE_PATHS.map((path) => bareOrigin(origin).replace('*', 'any') + path);
}
