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
  const bytes = await readFile(path);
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
  // In UTF-16 every ASCII character has a zero byte, all on one side. Code in any language is rich
  // in ASCII, while UTF-8 holds at most a stray zero inside a string.
  let [even, odd] = [0, 0];
  for (let index = bytes.indexOf(0); index >= 0; index = bytes.indexOf(0, index + 1)) {
    if (index % 2 === 0) even++;
    else odd++;
  }
  const startsWithZero = bytes.subarray(0, 2).includes(0);
  if (!startsWithZero && Math.max(even, odd) <= bytes.length / 20) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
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
