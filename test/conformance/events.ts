import { waitFor } from '../support/wait-for.ts';
import type { ChangeEvent } from './driver.ts';
import type { Session } from './session.ts';

export function eventTests(t: Session) {
  // That it does not announce them is tested with the settings.
  if (!t.can('events')) return;
  const heard: ChangeEvent[] = [];
  before(() => t.driver.listen!((change) => heard.push(change)));

  async function hears<T>(act: () => Promise<T>, wanted: (change: ChangeEvent) => boolean) {
    heard.length = 0;
    const result = await act();
    await waitFor(() => heard.some(wanted), String(wanted));
    return result;
  }

  /** A script whose own arrival has been announced, so that no later event is about that. */
  async function addSettled() {
    const script = await t.add();
    const marker = await t.add();
    await waitFor(() => heard.some(({ paths }) => paths.includes(marker.path)), 'its arrival');
    return script;
  }

  it('reports a changed source', async () => {
    const script = await addSettled();
    await hears(
      () => t.editElsewhere(script, script.version('changed')),
      ({ paths }) => paths.includes(script.path),
    );
  });

  if (t.can('writeStorage')) {
    it('reports changed values', async () => {
      const { storage: path, values } = await addSettled();
      const changes = [{ key: 'a', before: (await values()).a, after: 'changed' }];
      await hears(
        () => t.ok('patchKeys', { path, changes }),
        ({ paths }) => paths.includes(path),
      );
    });
  }

  it('reports a script that went', async () => {
    const script = await addSettled();
    await hears(
      () => t.trash(script),
      ({ list }) => list,
    );
  });
}
