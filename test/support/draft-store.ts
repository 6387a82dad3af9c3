import type { Page } from 'puppeteer-core';

/** Runs one request on the VS Code extension's database, such as `getAll()`. */
function request(page: Page, call: string) {
  const host = page.frames().find((it) => it.url().includes('ExtensionHostIframe'))!;
  return host.evaluate(`new Promise((resolve) => {
    indexedDB.open('monkeybridge').onsuccess = ({ target: { result: database } }) => {
      const transaction = database.transaction('data', 'readwrite');
      const request = transaction.objectStore('data').${call};
      transaction.oncomplete = () => (database.close(), resolve(request.result));
    };
  })`);
}

export interface StoredDraft {
  owner: string;
  file: string;
  text: string;
}

export async function storedDrafts(page: Page) {
  return ((await request(page, 'getAll()')) as StoredDraft[]).filter((it) => it.owner);
}

/** Stores a draft as a closed tab would have left it. */
export async function leaveDraft(page: Page, draft: StoredDraft) {
  const record = JSON.stringify({ ...draft, owner: 'closed' });
  await request(page, `put(${record}, ${JSON.stringify(`draft:closed:${draft.file}`)})`);
}
