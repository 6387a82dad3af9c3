import { managerNamed } from '../../shared/managers.ts';
import { serveSite } from '../support/site.ts';
import type { Driver } from './driver.ts';
import { eventTests } from './events.ts';
import { lifetimeTests } from './lifetime.ts';
import { Session } from './session.ts';
import { settingTests } from './settings.ts';
import { sourceTests } from './sources.ts';
import { storageTests } from './storage.ts';

export type { Driver } from './driver.ts';

/**
 * Declares the tests that every manager passes, by its row in shared/managers.ts. Call it in a
 * `describe`. They share one browser, which the last of them restarts once.
 */
export function conformanceSuite(kind: string, start: () => Promise<Driver>) {
  const session = new Session(managerNamed(kind)!);
  before(async () => {
    session.site = await serveSite();
    session.driver = await start();
  });
  after(async () => {
    session.site?.close();
    await session.driver?.stop();
  });

  describe('sources', () => sourceTests(session));
  describe('storage', () => storageTests(session));
  describe('settings', () => settingTests(session));
  describe('change events', () => eventTests(session));
  describe('creating, deleting and restarting', () => lifetimeTests(session));
}
