import { askHost } from '../../shared/host/jobs.ts';
import { messageOf } from '../../shared/protocol/errors.ts';
import { Queues } from '../../shared/queues.ts';
import { PageClient } from '../page-client.ts';
import type { Overview } from '../page-messages.ts';
import { managersSection } from './managers.ts';
import { showSiteAccess } from './site-access.ts';
import type { View } from './view.ts';
import { writesSection } from './writes.ts';

const client = new PageClient();
const drawing = new Queues();

function attempt(action: Promise<unknown>): void {
  action.catch((error: unknown) => {
    Object.assign(document.getElementById('error') ?? {}, {
      hidden: false,
      textContent: messageOf(error),
    });
  });
}

async function scriptsToChooseFrom({ grants }: Overview): Promise<View['scripts']> {
  const limited = (client.status?.managers ?? []).filter(
    ({ id, state }) => state === 'connected' && Object.values(grants).some((it) => it[id]?.scripts),
  );
  const lists = limited.map(async ({ id }) => {
    return [id, (await client.request(id, 'list', {})).list] as const;
  });
  return new Map(await Promise.all(lists));
}

async function draw(): Promise<void> {
  const overview = await client.act('overview', {});
  const host = await askHost(client, 'state', {});
  const history = client.ask('history', {});
  attempt(history);
  const writes = (await history.catch(() => undefined))?.entries ?? [];
  const scripts = await scriptsToChooseFrom(overview);
  const { status } = client;
  if (!status) return;
  const view: View = { client, status, overview, host, writes, scripts, attempt };
  const focused = document.activeElement?.id;
  document.getElementById('open-editor')?.setAttribute('href', overview.editorUrl);
  document.getElementById('content')?.replaceChildren(managersSection(view), writesSection(view));
  if (focused) document.getElementById(focused)?.focus();
}

showSiteAccess(document.getElementById('site-access') ?? document.body, attempt);
client.onRefresh.on(() => attempt(drawing.run('', draw)));
