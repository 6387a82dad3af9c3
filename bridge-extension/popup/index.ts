import browser from 'webextension-polyfill';
import { askHost } from '../../shared/host/jobs.ts';
import { Queues } from '../../shared/queues.ts';
import { PageClient } from '../page-client.ts';
import type { Overview } from '../page-messages.ts';
import { attempt, redraw } from '../page.ts';
import { managersSection, needsConsent, troublesSection } from './managers.ts';
import { matchInWorker } from './matching.ts';
import { scriptsForPage, type PageScripts } from './page-scripts.ts';
import { findPlace } from './place.ts';
import { showSiteAccess } from './site-access.ts';
import { thisPageSection } from './this-page.ts';
import type { View } from './view.ts';
import { writesSection } from './writes.ts';

const client = new PageClient();
const loading = new Queues();
const place = findPlace();
let view: View | undefined;
let found: PageScripts | undefined;
let consentFirst = false;

async function scriptsToChooseFrom({ grants }: Overview): Promise<View['scripts']> {
  const limited = (client.status?.managers ?? []).filter(
    ({ id, state }) => state === 'connected' && Object.values(grants).some((it) => it[id]?.scripts),
  );
  const lists = limited.map(async ({ id }) => {
    return [id, (await client.request(id, 'list', {})).list] as const;
  });
  return new Map(await Promise.all(lists));
}

async function load(): Promise<void> {
  const overview = await client.act('overview', {});
  const host = await askHost(client, 'state', {});
  const history = client.ask('history', {});
  attempt(history);
  const writes = (await history.catch(() => undefined))?.entries ?? [];
  const scripts = await scriptsToChooseFrom(overview);
  const { status } = client;
  if (!status) return;
  const { roomy } = await place;
  view = { client, status, overview, host, writes, scripts, roomy, attempt };
  await draw();
}

async function lookUpPage(): Promise<void> {
  const { url } = await place;
  if (!url || !client.status) return;
  found = await scriptsForPage(client, url.href, matchInWorker);
  await draw();
}

async function draw(): Promise<void> {
  const { url, roomy } = await place;
  if (!view) return;
  // Once in front it stays there, so that nothing moves under the hand that is allowing.
  consentFirst ||= needsConsent(view);
  const sections = [...(roomy ? [] : [thisPageSection(view, url, found)]), managersSection(view)];
  if (consentFirst) sections.reverse();
  document.getElementById('open-editor')?.setAttribute('href', view.overview.editorUrl);
  redraw('content', troublesSection(view), ...sections, writesSection(view));
}

async function openWindow(): Promise<void> {
  const { editorUrl } = await client.act('overview', {});
  await browser.windows.create({ url: editorUrl, type: 'popup', width: 1200, height: 800 });
}

document.getElementById('open-window')?.addEventListener('click', () => attempt(openWindow()));
showSiteAccess(document.getElementById('site-access') ?? document.body, attempt);
client.onRefresh.on(() => attempt(loading.run('view', load)));
const refreshPage = (): void => attempt(loading.run('page', lookUpPage));
client.onStatus.on(refreshPage);
client.onChange.on(({ list }) => list && refreshPage());
