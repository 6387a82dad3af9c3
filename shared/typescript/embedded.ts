// A TypeScript script is stored as JavaScript whose last line is a source map with the source in it.
import { shortHash } from '../hash.ts';
import { normalised } from '../text.ts';

const MAP_COMMENT = '\n//# sourceMappingURL=data:application/json;charset=utf-8;base64,';
const FORMAT = 1;

interface SourceMap {
  sourcesContent?: unknown[];
  x_monkeybridge?: { format?: unknown; checksum?: unknown };
}

/** Tells whether the JavaScript was edited since. Managers may rewrite its line ends. */
function checksum(code: string): string {
  const text = normalised(code).trimEnd();
  return `${text.length}-${shortHash(text)}`;
}

/** `map` is a version 3 source map from `code` to the one file `source`. */
export function embedSource(code: string, source: string, map: object): string {
  const own = { format: FORMAT, checksum: checksum(code) };
  const json = JSON.stringify({ ...map, sourcesContent: [source], x_monkeybridge: own });
  const binary = Array.from(new TextEncoder().encode(json), (byte) => String.fromCharCode(byte));
  return `${code}${MAP_COMMENT}${btoa(binary.join(''))}\n`;
}

/** Undefined for plain JavaScript, and for JavaScript that was changed after it was compiled. */
export function embeddedSource(stored: string): string | undefined {
  const start = stored.lastIndexOf(MAP_COMMENT);
  if (start < 0) return undefined;
  try {
    const binary = atob(stored.slice(start + MAP_COMMENT.length));
    const json = new TextDecoder().decode(Uint8Array.from(binary, (byte) => byte.charCodeAt(0)));
    const { sourcesContent: [source] = [], x_monkeybridge: own } = JSON.parse(json) as SourceMap;
    const intact = own?.format === FORMAT && own.checksum === checksum(stored.slice(0, start));
    return intact && typeof source === 'string' ? source : undefined;
  } catch {
    return undefined;
  }
}

/** The compiled JavaScript alone. */
export function withoutSource(stored: string): string {
  const end = embeddedSource(stored) === undefined ? undefined : stored.lastIndexOf(MAP_COMMENT);
  return stored.slice(0, end);
}

export const isTypeScriptFile = (file: string): boolean => /\.user\.ts$/i.test(file);

/** What a file of this name shows of a stored text. */
export function shownIn(file: string, stored: string): string {
  return (isTypeScriptFile(file) ? embeddedSource(stored) : undefined) ?? stored;
}
