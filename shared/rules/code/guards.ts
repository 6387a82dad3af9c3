// Portable scripts ask whether a function is there before they call it, or bring their own.
import type { Node } from 'estree';
import { isFunction, type Program } from './program.ts';

/** Whether the code only asks if `node` exists, or defines it. */
export function isProbe(node: Node, program: Program): boolean {
  const parent = program.parents.get(node);
  switch (parent?.type) {
    case 'ChainExpression':
      return isProbe(parent, program);
    case 'UnaryExpression':
      if (parent.operator === 'typeof') return true;
      break;
    case 'AssignmentExpression':
      return parent.left === node;
  }
  // A missing global throws when it is read. Only a missing member is merely undefined.
  if (node.type === 'Identifier' || !parent) return false;
  if (parent.type === 'CallExpression')
    return parent.callee === node && 'optional' in parent && parent.optional;
  if (parent.type === 'LogicalExpression') return parent.left === node || isProbe(parent, program);
  if ('test' in parent) return parent.test === node;
  return parent.type === 'UnaryExpression' || parent.type === 'BinaryExpression';
}

/** Knows which conditions hold a probe, directly or through a variable. */
export class Guards {
  private readonly probing = new Set<Node>();

  constructor(
    private readonly program: Program,
    probes: Node[],
  ) {
    for (const probe of probes) this.mark(probe);
    if (probes.length === 0) return;
    for (const node of program.parents.keys()) {
      const value = node.type === 'Identifier' && program.valueOf(node);
      if (value && this.probing.has(value)) this.mark(node);
    }
  }

  covers(node: Node): boolean {
    let sameFunction = true;
    for (const [child, parent] of this.program.lineage(node)) {
      if (this.probedBefore(child, parent)) return true;
      // One call in a `try` is a probe too. A whole script in one is not.
      const tried = parent.type === 'TryStatement' && parent.handler && parent.block === child;
      if (sameFunction && tried && parent.block.body.length === 1) return true;
      if (isFunction(parent)) sameFunction = false;
    }
    return false;
  }

  private probedBefore(child: Node, parent: Node): boolean {
    if (parent.type === 'LogicalExpression') {
      return parent.right === child && this.probing.has(parent.left);
    }
    if (parent.type === 'IfStatement' || parent.type === 'ConditionalExpression') {
      return parent.test !== child && this.probing.has(parent.test);
    }
    return false;
  }

  private mark(node: Node): void {
    this.probing.add(node);
    for (const [, parent] of this.program.lineage(node)) {
      if (!parent.type.endsWith('Expression') || isFunction(parent)) return;
      this.probing.add(parent);
    }
  }
}
