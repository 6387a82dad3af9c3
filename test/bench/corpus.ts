// Also runs in the browser, so that no timed text has to pass through the debugger.

const ORDINARY_BYTES = 6 * 1024;
/** One script in a hundred holds it. */
export const NEEDLE = 'findThisNeedle';

export const nameAt = (index: number) => `Script ${String(index).padStart(4, '0')}`;

/** A script of exactly `bytes` bytes that runs on no page. Each `version` has another text. */
export function scriptText(name: string, bytes: number, version = 0) {
  const lines = [
    '// ==UserScript==',
    `// @name ${name}`,
    '// @namespace bench',
    '// @match https://bench.invalid/*',
    '// ==/UserScript==',
    `// version ${version}${name.endsWith('00') ? ` ${NEEDLE}` : ''}`,
  ];
  // Varied, because the browser compresses what it stores.
  let seed = [...name].reduce((sum, letter) => sum * 31 + letter.charCodeAt(0), 7) % 0x7fffffff;
  const word = () => (seed = (seed * 48271) % 0x7fffffff).toString(36);
  for (let length = 0; length < bytes; length += lines.at(-1)!.length) {
    lines.push(`for (const node of find("div.${word()}")) node.dataset.k${word()} = '${word()}';`);
  }
  const text = lines.join('\n').slice(0, bytes);
  const padded = text.slice(0, text.lastIndexOf('\n')).padEnd(bytes);
  // A string that was joined from parts is slower to read than one that was received.
  return new TextDecoder().decode(new TextEncoder().encode(padded));
}

export const ordinaryScript = (index: number) => scriptText(nameAt(index), ORDINARY_BYTES);
