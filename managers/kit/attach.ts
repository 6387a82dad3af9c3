import { ATTACH_GLOBAL, type AttachResult } from '../../shared/attaching.ts';
import { messageOf } from '../../shared/protocol/errors.ts';
import type { Link } from '../../shared/protocol/link.ts';
import { connectToBridge } from './dial.ts';
import type { Manager } from './serve.ts';

interface Attachment {
  running?: AbortController;
  result?: Promise<AttachResult>;
}

/**
 * An adapter's entry point, run inside a stock manager. `open` probes the manager's internals and
 * throws if it does not know them. An adapter that is attached already is replaced.
 */
export function attach(open: () => Promise<Omit<Manager, 'version'>>, dial?: () => Link): void {
  const scope = globalThis as { [ATTACH_GLOBAL]?: Attachment };
  const attachment = (scope[ATTACH_GLOBAL] ??= {});
  const { version } = chrome.runtime.getManifest();
  attachment.result = open().then(
    (manager) => {
      attachment.running?.abort();
      attachment.running = connectToBridge({ ...manager, version }, dial);
      return { version };
    },
    (error: unknown) => ({ version, refusal: messageOf(error) }),
  );
}
