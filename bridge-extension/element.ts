export type Child = Node | string | false | undefined;

/** Builds an element. A string child is always text, never markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const node = document.createElement(tag);
  node.append(...children.filter((child) => child !== false && child !== undefined));
  return Object.assign(node, properties);
}
