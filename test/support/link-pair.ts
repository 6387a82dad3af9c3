import { Emitter } from '../../shared/emitter.ts';
import type { Link } from '../../shared/protocol/link.ts';

/** The two ends of a connection. As on a port, messages pass as JSON, later, and in order. */
export function linkPair(): [Link, Link] {
  let open = true;
  const closing = new Emitter();
  const end = (inbox: Emitter<unknown>, outbox: Emitter<unknown>): Link => ({
    send(message) {
      const json = JSON.stringify(message);
      if (open) setImmediate(() => outbox.emit(JSON.parse(json)));
    },
    close() {
      if (open) setImmediate(() => closing.emit());
      open = false;
    },
    onMessage: (listener) => inbox.on(listener),
    onClose: (listener) => closing.on(listener),
  });
  const [first, second] = [new Emitter<unknown>(), new Emitter<unknown>()];
  return [end(first, second), end(second, first)];
}

/** The next message on a link that passes the test. */
export function nextMessage(link: Link, test: (message) => boolean = () => true) {
  return new Promise<Record<string, unknown>>((resolve) => {
    link.onMessage((message) => test(message) && resolve(message as Record<string, unknown>));
  });
}
