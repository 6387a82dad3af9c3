import type { Frame, Page } from 'puppeteer-core';
import { waitFor } from './wait-for.ts';

/**
 * Sends one request over an extension-host frame's channel, as any code in that frame could, and
 * leaves what comes back in the frame's `heard`.
 */
export function dialFrom(frame: Frame, request: object) {
  return frame.evaluate(`{
    const channel = new BroadcastChannel('monkeybridge:' + document.documentElement.dataset.monkeybridgeWorker);
    const line = crypto.randomUUID();
    window.heard = [];
    channel.onmessage = ({ data }) => data.line === line && heard.push(data.message ?? data.type);
    channel.postMessage({ type: 'dial', line });
    channel.postMessage({ type: 'data', line, message: { messageId: 'test', ...${JSON.stringify(request)} } });
  }`);
}

// eslint-disable-next-line @typescript-eslint/no-explicit-any
export const heardIn = (frame: Frame) => frame.evaluate('window.heard') as Promise<any[]>;

/** Takes the editor's line for one request, and resolves to the first status and the reply. */
export function askAsEditor(page: Page, request: object) {
  // Tried again if the editor's own worker dials in between, and takes the line back.
  return waitFor(async () => {
    const frame = page.frames().find((it) => it.url().includes('ExtensionHostIframe'))!;
    await dialFrom(frame, request);
    const answered = async () => {
      const heard = await heardIn(frame);
      const reply = heard.find((message) => message.messageId === 'test');
      return reply && [heard[0], reply];
    };
    return waitFor(answered, 'a reply', 3000);
  });
}
