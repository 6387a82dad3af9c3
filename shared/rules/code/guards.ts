// Portable scripts ask whether a function is there before they call it, or bring their own.
import type { Node } from 'estree';
import { isFunction, propertyName, type Program } from './program.ts';

const PASSES_ON = /^(Unary|Binary|Logical|Conditional|Chain|Call|Member)Expression$/;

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

/** Knows which conditions hold a probe, directly or through a name that keeps its answer. */
export class Guards {
  private readonly probing = new Set<Node>();
  /** For each block, where its first `if (probe) return` ends. */
  private readonly exits = new Map<Node, number>();

  constructor(
    private readonly program: Program,
    probes: Node[],
  ) {
    if (probes.length === 0) return;
    const answers = new Set(probes.map((probe) => this.mark(probe)));
    answers.delete(undefined);
    for (const node of program.parents.keys()) {
      if (answers.has(nameOf(node))) this.mark(node);
    }
    for (const [node, block] of program.parents) {
      const exits =
        node.type === 'IfStatement' && this.probing.has(node.test) && leaves(node.consequent);
      if (exits && block && !this.exits.has(block)) this.exits.set(block, node.range?.[1] ?? 0);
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
    return (child.range?.[0] ?? 0) >= (this.exits.get(parent) ?? Infinity);
  }

  /** Marks the expression around a node, and gives the name under which its value is kept. */
  private mark(node: Node): string | undefined {
    this.probing.add(node);
    for (const [, parent] of this.program.lineage(node)) {
      if (!PASSES_ON.test(parent.type)) return this.keptAs(parent);
      this.probing.add(parent);
    }
    return undefined;
  }

  private keptAs(holder: Node): string | undefined {
    for (let node: Node | undefined = holder; node; node = this.program.parents.get(node)) {
      if (node.type === 'VariableDeclarator' || node.type === 'FunctionDeclaration')
        return nameOf(node.id);
      if (node.type === 'AssignmentExpression') return nameOf(node.left);
      if (node.type === 'Property') return propertyName(node);
      // A function that returns the answer stands for it.
      if (!/Function|Return|Block/.test(node.type)) break;
    }
    return undefined;
  }
}

const nameOf = (node: Node): string | undefined =>
  node.type === 'Identifier' ? node.name : propertyName(node);

function leaves(node: Node | undefined): boolean {
  if (node?.type === 'BlockStatement') return leaves(node.body.at(-1));
  return node?.type === 'ReturnStatement' || node?.type === 'ThrowStatement';
}
