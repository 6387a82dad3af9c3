import { readFile } from 'node:fs/promises';

/** Its message says what the file is and what to do; `reason` says so without the path. */
export class EncodingError extends Error {
  constructor(
    path: string,
    readonly reason: string,
  ) {
    super(`${path}: ${reason}`);
  }
}

/**
 * Reads a user's file as text. UTF-8 comes back as it is, with its BOM and line ends. UTF-16 loses
 * its BOM, which described bytes that are gone. Nothing else is guessed at.
 */
export async function readText(path: string): Promise<string> {
  return decodeText(await readFile(path), path);
}

/** The same, for bytes that were read from `path` already. */
export function decodeText(bytes: Buffer, path: string): string {
  const refuse = (what: string): EncodingError =>
    new EncodingError(path, `${what}. Save it as UTF-8 and try again.`);

  if (['fffe0000', '0000feff'].includes(bytes.toString('hex', 0, 4))) throw refuse('It is UTF-32');
  const utf16 = utf16Order(bytes);
  if (utf16) {
    const text = decode(bytes, utf16)?.replace(/^\uFEFF/, '');
    if (text === undefined || text.includes('\0')) {
      throw refuse('It looks like UTF-16, but is damaged, binary or in another encoding');
    }
    return text;
  }
  const text = decode(bytes, 'utf-8');
  // A stray zero can sit in a string, but many are UTF-16 that starts with some other character.
  if (text !== undefined && text.replace(/[^\0]+/g, '').length > text.length / 4) {
    throw refuse('It is binary, or UTF-16 with no byte order mark');
  }
  if (text === undefined) {
    throw refuse(
      `Line ${firstBadLine(bytes)} is not UTF-8, and the file does not say which encoding it has (Windows-1252, GBK, Shift JIS…)`,
    );
  }
  return text;
}

function utf16Order(bytes: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  const mark = bytes.toString('hex', 0, 2);
  if (mark === 'fffe') return 'utf-16le';
  if (mark === 'feff') return 'utf-16be';
  // Code starts with an ASCII character, and only UTF-16 gives that a zero byte.
  if (bytes[1] === 0) return 'utf-16le';
  return bytes[0] === 0 ? 'utf-16be' : undefined;
}

function decode(bytes: Buffer, encoding: string): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

function firstBadLine(bytes: Buffer): number {
  const lines = bytes.toString('latin1').split(/\r\n?|\n/);
  return lines.findIndex((line) => decode(Buffer.from(line, 'latin1'), 'utf-8') === undefined) + 1;
}
