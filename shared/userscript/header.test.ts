import assert from 'node:assert/strict';
import fc from 'fast-check';
import { headerProblem } from './header-problem.ts';
import { headerValues, mainEntry, parseHeader } from './header.ts';

const CLEAN =
  '// ==UserScript==\n// @name  Dark Docs\n// @grant none\n// ==/UserScript==\nrun();\n';
const pairs = (header) => header.entries.map(({ key, value }) => [key, value]);

describe('parseHeader', () => {
  const forms = {
    'a clean file': CLEAN,
    CRLF: CLEAN.replaceAll('\n', '\r\n'),
    CR: CLEAN.replaceAll('\n', '\r'),
    'a BOM': `\uFEFF${CLEAN}`,
    'no final newline': CLEAN.replace('\nrun();\n', ''),
    'a licence and blank lines above': `/*\n * @license MIT\n */\n\n\n${CLEAN}`,
    'a mention of the marker above': `// See the ==UserScript== block.\n// @name No\n${CLEAN}`,
    tabs: CLEAN.replaceAll('// ', '//\t').replace('  ', '\t\t'),
    'no space after the slashes': CLEAN.replaceAll('// ', '//'),
    'spaces at line ends': CLEAN.replaceAll('\n', '  \n'),
    indentation: CLEAN.replaceAll('//', '  //'),
    'a line that runs on': CLEAN.replace('// @grant', 'and more\n// to me@x.test\n\n// @grant'),
    'a second header': CLEAN + CLEAN.replace('Dark', 'Light'),
    'a very long line': CLEAN + ' '.repeat(300_000) + '/'.repeat(300_000),
  };
  for (const [form, source] of Object.entries(forms)) {
    it(`reads ${form}, with offsets`, () => {
      const header = parseHeader(source);
      const text = ({ start, end }) => source.slice(start, end);
      assert.deepEqual(pairs(header), [
        ['name', 'Dark Docs'],
        ['grant', 'none'],
      ]);
      assert.deepEqual(
        [header.open, header.close, header.entries[0].keySpan, header.entries[0].valueSpan].map(
          text,
        ),
        ['==UserScript==', '==/UserScript==', '@name', 'Dark Docs'],
      );
      assert.match(text(header.entries[1].lineSpan), /^[ \t]*\/\/[ \t]*@grant none *$/);
    });
  }

  it('tells locales apart, and falls back to one', () => {
    const header = parseHeader(CLEAN.replace('@name ', '@name:zh-CN 暗\n// @name:de'));
    assert.deepEqual(
      header.entries.map(({ locale }) => locale),
      ['zh-CN', 'de', undefined],
    );
    assert.deepEqual(headerValues(header, 'name'), []);
    assert.equal(mainEntry(header, 'name').value, '暗');
    const withPlain = parseHeader(CLEAN.replace('@name', '@name:de X\n// @name'));
    assert.equal(mainEntry(withPlain, 'name').value, 'Dark Docs');
  });

  it('gives a key with no value an empty span after the key', () => {
    const [, entry] = parseHeader(CLEAN.replace('@grant none', '@noframes  ')).entries;
    assert.equal(entry.value, '');
    assert.deepEqual(entry.valueSpan, { start: entry.keySpan.end, end: entry.keySpan.end });
  });

  it('ends an unclosed header with its comment', () => {
    const header = parseHeader('// ==UserScript==\n// @name A\nrun();\n// @todo later\n');
    assert.equal(header.close, undefined);
    assert.deepEqual(pairs(header), [['name', 'A']]);
  });

  it('finds none in an empty or a plain file', () => {
    assert.equal(parseHeader(''), undefined);
    assert.equal(parseHeader('const marker = "// ==UserScript==";'), undefined);
  });

  it('reads a style, with or without stars', () => {
    const style =
      '/* ==UserStyle==\r\n@name Wide\r\n * @var text w "W" 9px\r\n==/UserStyle== */\r\n@media x {}';
    assert.deepEqual(pairs(parseHeader(style, 'css')), [
      ['name', 'Wide'],
      ['var', 'text w "W" 9px'],
    ]);
  });

  it('points at exactly the value, whatever it holds', () => {
    fc.assert(
      fc.property(fc.string({ unit: 'grapheme' }), (name) => {
        const source = CLEAN.replace('Dark Docs', () => name);
        const { value, valueSpan } = parseHeader(source).entries[0];
        assert.equal(value, name.trim());
        assert.equal(source.slice(valueSpan.start, valueSpan.end), value);
      }),
    );
  });
});

describe('headerProblem', () => {
  it('names an empty file, a missing header and an unclosed one', () => {
    assert.match(headerProblem(' \n', 'js'), /empty/);
    assert.match(headerProblem(CLEAN, 'css'), /no header.*UserStyle/);
    assert.match(headerProblem('// ==UserScript==\n', 'js'), /not closed/);
    assert.equal(headerProblem(CLEAN, 'js'), undefined);
  });
});
