import {
  fitsAnyCase,
  fitsHost,
  fitsRegex,
  matchParts,
  schemeOf,
  schemeProblem,
  type Matcher,
} from './matcher.ts';

const SCHEMES = ['*', 'http', 'https', 'file', 'ftp'];

/** Letter case never matters. `@match` ignores the address's port, and can't name one. */
export const greasemonkey: Matcher = {
  runsUnmatched: true,
  fitsMatch(pattern, url) {
    if (pattern === '<all_urls>') return true;
    const [scheme = '', host = '', path = ''] = matchParts(pattern) ?? [];
    return (
      !greasemonkey.problem?.(pattern) &&
      (scheme === '*' || scheme === schemeOf(url)) &&
      fitsHost(host, url.hostname) &&
      fitsAnyCase(path, url.pathname + url.search)
    );
  },
  fitsInclude(pattern, url) {
    const addresses = [
      url.href,
      ...shortEndings(url.host).map((it) => url.href.replace(url.host, it)),
    ];
    return fitsRegex(pattern, url.href) ?? addresses.some((it) => fitsAnyCase(pattern, it));
  },
  problem(pattern) {
    const [scheme, host = '', path] = matchParts(pattern) ?? [];
    if (/:[\d*]+$/.test(host)) {
      return {
        message: 'In Greasemonkey a @match with a port fits nothing. Without one it fits any port.',
        fixed: `${scheme}://${host.replace(/:[\d*]+$/, '')}${path}`,
      };
    }
    if (host.replace(/^\*(\.|$)/, '').includes('*')) {
      return {
        message: 'Greasemonkey takes "*" in a host only as all of it, or as its first part.',
      };
    }
    return schemeProblem(pattern, SCHEMES);
  },
};

/** Its `.tld` is up to three short labels, whether or not they are a public suffix. */
function shortEndings(host: string): string[] {
  return [1, 2, 3].map((count) => host.replace(new RegExp(`(\\.[a-z]{1,6}){${count}}$`), '.tld'));
}
