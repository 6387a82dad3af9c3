import { element, type Child } from '../element.ts';

/** A section that folds. It stays as the user left it when the popup is drawn anew. */
export function fold(
  { id, title, note, open }: { id: string; title: string; note?: Child; open: boolean },
  ...children: Child[]
): HTMLElement {
  const drawn = document.querySelector<HTMLDetailsElement>(`details#${id}`);
  // A new reason to be open outweighs the user's earlier choice.
  const isNewlyWanted = open && drawn?.dataset.wanted !== 'true';
  const details = element(
    'details',
    { id, open: isNewlyWanted || drawn?.open === true },
    element('summary', { id: `${id}-summary` }, element('h2', {}, title), note && ' ', note),
    ...children,
  );
  details.dataset.wanted = String(open);
  return element('section', {}, details);
}
