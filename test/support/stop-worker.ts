import type { Browser } from 'puppeteer-core';

/** Stops an extension's service worker, as the browser does with an idle one. */
export async function stopWorker(browser: Browser, extensionId: string) {
  const page = await browser.newPage({ background: true });
  const session = await page.createCDPSession();
  const versionId = new Promise<string>((resolve) => {
    session.on('ServiceWorker.workerVersionUpdated', ({ versions }) => {
      const own = versions.find(
        ({ scriptURL, status }) => scriptURL.includes(extensionId) && status === 'activated',
      );
      if (own) resolve(own.versionId);
    });
  });
  await session.send('ServiceWorker.enable');
  const stopped = new Promise<void>((resolve) => {
    session.on('ServiceWorker.workerVersionUpdated', ({ versions }) => {
      const own = versions.filter(({ scriptURL }) => scriptURL.includes(extensionId));
      if (own.some(({ runningStatus }) => runningStatus === 'stopped')) resolve();
    });
  });
  await session.send('ServiceWorker.stopWorker', { versionId: await versionId });
  await stopped;
  await page.close();
}
