import assert from 'node:assert/strict';
import { parseEditedValues } from './edited-values.ts';

describe('parseEditedValues', () => {
  for (const [text, message] of [
    ['{\n  "a": 1\n  "b": 2\n}', /line 3, column 3: comma expected/],
    ['{\r\n  "a": 1,\r\n}', /line 3, column 1/],
    ['\uFEFF{ // note\n}', /line 1, column 3/],
    ['', /line 1, column 1/],
    ['\n  [1]', /Not a JSON object at line 2, column 3/],
    ['5', /Not a JSON object at line 1, column 1/],
    ['null', /Not a JSON object/],
  ] as const) {
    it(`refuses ${JSON.stringify(text)} with its place`, () => {
      assert.throws(() => parseEditedValues(text), { number: 400, message });
    });
  }

  it('reads an object, with or without a BOM', () => {
    assert.deepEqual([...parseEditedValues('\uFEFF{"a": null}')], [['a', null]]);
  });
});
