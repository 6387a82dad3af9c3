// Sites are kept as match patterns. A script in an editor's page could rewrite every other script.
import { BridgeError, Code } from '../../shared/protocol/errors.ts';
import { matchesUrl, parseMatch } from '../../shared/userscript/patterns.ts';

export const EDITOR_SITES = ['https://vscode.dev/*', 'https://*.vscode-cdn.net/*'];

/** The pattern for one origin, whose host may start with `*.`. It names the port. */
export function siteOf(origin: string): string {
  const { protocol, hostname, port } = new URL(origin);
  const host = hostname.replace(/^%2A/i, '*');
  const site = `${protocol}//${host}:${port || (protocol === 'https:' ? 443 : 80)}/*`;
  if (/^https?:$/.test(protocol) && !('problem' in parseMatch(site))) return site;
  throw new BridgeError(Code.invalid, `${origin} is not an http or https origin.`);
}

export function isExcluded(url: string, excludedSites: string[]): boolean {
  const match = [...EDITOR_SITES, ...excludedSites];
  return matchesUrl({ match, include: [], exclude: [], excludeMatch: [] }, url);
}
