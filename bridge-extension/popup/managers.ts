import { managerWithId } from '../../shared/managers.ts';
import type { ManagerStatus, Trouble } from '../../shared/protocol/client-messages.ts';
import { element } from '../element.ts';
import { grantControls } from './grant.ts';
import { hostControls, lossyStorageChoice } from './host.ts';
import type { View } from './view.ts';

export function managersSection(view: View): HTMLElement {
  const { managers, troubles } = view.status;
  return element(
    'section',
    {},
    element('h2', {}, 'Who may edit your scripts'),
    element(
      'p',
      { className: 'quiet' },
      'The right to write any script is the right to run code in this browser, on every site. Allow only what you trust.',
    ),
    ...troubles.filter(({ manager }) => !manager).map((it) => troubleNote(view, it)),
    ...hostControls(view),
    ...managers.map((manager) => managerCard(view, manager)),
  );
}

function managerCard(view: View, manager: ManagerStatus): HTMLElement {
  const { id, name, version, kind } = manager;
  const disconnect = (): void => view.attempt(view.client.act('disconnect', { manager: id }));
  const state = manager.state === 'lost' ? 'lost' : 'connected';
  const card = element(
    'section',
    { className: 'card', ariaLabel: `${name} (${id})` },
    element(
      'div',
      { className: 'row' },
      element('h3', {}, `${name} `, element('span', { className: 'quiet' }, version)),
      element('span', { className: state }, state === 'lost' ? 'Not connected' : 'Connected'),
    ),
    managerWithId(id)?.kind !== kind &&
      element(
        'p',
        { className: 'quiet' },
        `Not a store build: any extension can take this name. Its id is ${id}.`,
      ),
    ...view.status.troubles.filter((it) => it.manager === id).map((it) => troubleNote(view, it)),
    ...view.overview.parties.map((party) => grantControls(view, manager, party)),
    lossyStorageChoice(view, manager),
    element(
      'button',
      { className: 'link', id: `disconnect ${id}`, onclick: disconnect },
      'Disconnect',
    ),
  );
  card.dataset.manager = id;
  return card;
}

function troubleNote(view: View, { cause, summary, advice, manager }: Trouble): HTMLElement {
  const guard = (id: string) => () => view.attempt(view.client.ask('guardEditor', { manager: id }));
  return element(
    'div',
    {},
    element('p', {}, element('strong', { className: 'warning' }, `${summary}. `), advice),
    cause === 'unguarded' &&
      manager !== undefined &&
      element(
        'button',
        { id: `guard ${manager}`, onclick: guard(manager) },
        'Blacklist the editor',
      ),
  );
}
