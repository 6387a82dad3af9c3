import { fitsGlob } from '../userscript/patterns.ts';
import {
  fitsAnyCase,
  fitsHost,
  fitsRegex,
  matchParts,
  schemeOf,
  tldForms,
  withoutHash,
  type Matcher,
} from './matcher.ts';

/** From its manual, since its source is closed. The fragment is never seen. */
export const tampermonkey: Matcher = {
  runsUnmatched: false,
  repairsGlobs: true,
  fitsMatch(pattern, url) {
    const [scheme, host = '', path = ''] = matchParts(pattern) ?? [];
    return (
      (scheme?.endsWith('*') ? /^https?$/.test(schemeOf(url)) : scheme === schemeOf(url)) &&
      hostsOf(url).some((it) => fitsHost(host, it)) &&
      fitsGlob(path, url.pathname + url.search)
    );
  },
  fitsInclude(pattern, url) {
    const regex = fitsRegex(pattern, withoutHash(url));
    const parts = matchParts(pattern);
    if (regex !== undefined || !parts) return regex ?? fitsAnyCase(pattern, withoutHash(url));
    // With "://" in the pattern, a star stays within the scheme or the host.
    const [scheme, host, path] = parts;
    return (
      fitsAnyCase(scheme, schemeOf(url)) &&
      hostsOf(url).some((it) => fitsAnyCase(host, it)) &&
      fitsAnyCase(path, url.pathname + url.search)
    );
  },
};

const hostsOf = (url: URL): string[] => [url.host, url.hostname, ...tldForms(url.hostname)];
