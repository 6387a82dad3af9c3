import { managerMatchesUrl } from './verdict.ts';

/** A name and a `@match` for a new script on this page's site, which these kinds of manager run there. */
export function scriptForSite(url: URL, kinds: string[]): { name: string; match: string } {
  if (url.protocol === 'file:') return { name: 'Local files', match: 'file:///*' };
  // Violentmonkey needs the port of an address that has one, and Greasemonkey takes none.
  const withPort = `${url.protocol}//${url.host}/*`;
  const withoutPort = `${url.protocol}//${url.hostname}/*`;
  const takers = (match: string): number => {
    const patterns = { match: [match], include: [], exclude: [], excludeMatch: [] };
    return kinds.filter((kind) => managerMatchesUrl(patterns, url.href, kind)).length;
  };
  return {
    name: url.hostname.replace(/^www\./, ''),
    match: takers(withoutPort) > takers(withPort) ? withoutPort : withPort,
  };
}
