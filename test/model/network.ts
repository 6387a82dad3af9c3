import { Emitter } from '../../shared/emitter.ts';
import type { Link } from '../../shared/protocol/link.ts';

/** Links whose messages wait in one pile, until the test delivers, drops or doubles each. */
export class Network {
  private readonly pile: (() => void)[] = [];
  private readonly late: (() => void)[] = [];

  /** `tamper` may change a message on its way. */
  constructor(private readonly tamper: (message: Record<string, unknown>) => void) {}

  get isQuiet() {
    return this.pile.length === 0;
  }

  connect(): [Link, Link] {
    let open = true;
    const closing = new Emitter();
    const end = (inbox: Emitter<unknown>, outbox: Emitter<unknown>): Link => ({
      send: (message) => {
        const json = JSON.stringify(message);
        // What was sent before a link closed may still arrive.
        if (open) {
          this.pile.push(() => {
            const arrived = JSON.parse(json);
            this.tamper(arrived);
            outbox.emit(arrived);
          });
        }
      },
      close() {
        if (!open) return;
        open = false;
        closing.emit();
      },
      onMessage: (listener) => inbox.on(listener),
      onClose: (listener) => closing.on(listener),
    });
    const [first, second] = [new Emitter<unknown>(), new Emitter<unknown>()];
    return [end(first, second), end(second, first)];
  }

  deliver(index = 0) {
    this.take(index)?.();
  }

  take(index: number) {
    return this.pile.splice(index % this.pile.length, 1)[0];
  }

  double(index: number) {
    if (!this.isQuiet) this.pile.push(this.pile[index % this.pile.length]);
  }

  /** Keeps a message out of the pile until `release`, however much time passes. */
  holdBack(index: number) {
    if (!this.isQuiet) this.late.push(this.take(index));
  }

  release() {
    this.pile.push(...this.late.splice(0));
  }
}
