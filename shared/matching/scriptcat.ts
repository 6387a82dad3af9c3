import { fitsGlob } from '../userscript/patterns.ts';
import { fitsHost, matchParts, schemeOf, testRegex, withoutHash, type Matcher } from './matcher.ts';

/** It mends a `@match` into one that the browser takes, and drops its port on the way. */
export const scriptcat: Matcher = {
  runsUnmatched: false,
  repairsGlobs: true,
  fitsMatch: (pattern, url) => fitsStrictly(mended(pattern), url) ?? false,
  fitsInclude(pattern, url) {
    const [, source, flags] = /^\/(.+)\/([a-z]*)$/.exec(pattern) ?? [];
    if (source) return testRegex(source, flags || 'i', url.href);
    const glob = pattern.replace(/^((?:[^/]*\/){0,2}[^/]+)\.tld\//, '$1.??*/');
    const asMatch = glob.includes('*.') ? undefined : fitsStrictly(glob, url);
    return asMatch ?? fitsWithMarks(glob, withoutHash(url));
  },
  problem(pattern) {
    if (strictParts(mended(pattern))) return undefined;
    return { message: 'ScriptCat takes "*" in a host only as all of it, or at its start.' };
  },
};

function mended(pattern: string): string {
  if (pattern === '<all_urls>') return '*://*/*';
  const whole = pattern.includes('://') ? pattern : `*://${pattern}`;
  const [, scheme, host = '', rest = ''] =
    /^(\*|http\*|[-a-z]+):\/\/(\*?[^*/:]*)(?::[^*/]*)?(.*)$/.exec(whole) ?? [];
  if (!scheme) return pattern;
  const path = rest.replace(/^\*(?=\/|$)/, '') || '/';
  return `${scheme.endsWith('*') ? '*' : scheme}://${host.replace(/^\*(?=[^.])/, '*.')}${path}`;
}

function strictParts(pattern: string): [string, string, string] | undefined {
  const parts = matchParts(pattern);
  const [scheme = '', host = ''] = parts ?? [];
  const validHost = host ? /^(\*|(\*\.)?[^*:?.][^*:?]*)$/.test(host) : scheme === 'file';
  return /^(\*|[-a-z]+)$/.test(scheme) && validHost ? parts : undefined;
}

/** Undefined for a pattern that the browser would not take. */
function fitsStrictly(pattern: string, url: URL): boolean | undefined {
  const parts = strictParts(pattern);
  if (!parts) return undefined;
  const [scheme, host, path] = parts;
  return (
    (scheme === '*' || scheme === schemeOf(url)) &&
    fitsHost(host, url.hostname) &&
    fitsGlob(path, url.pathname + url.search)
  );
}

/** A glob in which `?` is any one character. */
function fitsWithMarks(glob: string, text: string): boolean {
  let ends = [0];
  for (const mark of glob) {
    const from = ends[0];
    if (from === undefined) return false;
    ends =
      mark === '*'
        ? Array.from({ length: text.length - from + 1 }, (_, step) => from + step)
        : ends
            .filter((at) => (mark === '?' ? at < text.length : text[at] === mark))
            .map((at) => at + 1);
  }
  return ends.includes(text.length);
}
