import type { Node } from 'estree';
import type { Span } from '../../userscript/header.ts';
import { propertyName, type Program } from './program.ts';

/** The start of a string, as far as it is known without running the code. */
export interface FixedText {
  text: string;
  /** Nothing follows it. */
  whole: boolean;
  span: Span;
}
type Start = Omit<FixedText, 'span'>;

const UNKNOWN: Start = { text: '', whole: false };
/** Also ends `const a = b, b = a`. */
const MAX_STEPS = 64;

export function fixedText(node: Node, program: Program): FixedText | undefined {
  let steps = 0;
  const joined = (parts: (Node | string)[]): Start => {
    let text = '';
    for (const part of parts) {
      const next = typeof part === 'string' ? { text: part, whole: true } : startOf(part);
      text += next.text;
      if (!next.whole) return { text, whole: false };
    }
    return { text, whole: true };
  };
  const startOf = (it: Node | undefined): Start => {
    if (!it || steps++ > MAX_STEPS) return UNKNOWN;
    if (it.type === 'Literal' && typeof it.value === 'string') return joined([it.value]);
    if (it.type === 'Identifier') return startOf(program.valueOf(it));
    if (it.type === 'BinaryExpression' && it.operator === '+') return joined([it.left, it.right]);
    if (it.type !== 'TemplateLiteral') return UNKNOWN;
    return joined(
      it.quasis.flatMap(({ value }, at) => [value.cooked ?? '', it.expressions[at] ?? '']),
    );
  };
  const start = startOf(node);
  return start.text ? { ...start, span: program.spanOf(node) } : undefined;
}

/** The `url` of a request's details. */
export function urlIn(details: Node, program: Program): Node | undefined {
  const object = program.valueOf(details) ?? details;
  if (object.type !== 'ObjectExpression') return undefined;
  const last = object.properties.findLast(
    (it) => it.type === 'SpreadElement' || propertyName(it) === 'url',
  );
  return last?.type === 'Property' ? last.value : undefined;
}
