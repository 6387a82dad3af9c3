import * as v from 'valibot';
import { BridgeError, Code, hasCode } from '../../../shared/protocol/errors.ts';
import type { Link } from '../../../shared/protocol/link.ts';
import { Requester } from '../../../shared/protocol/requester.ts';

const NO_TAMPERMONKEY = 'no extension to talk to';
const READ_TRIES = 3;
/** Never leaves this file: the companion gave this request the reply to another. */
const MISDELIVERED = 421;

const wrapped = v.object({
  id: v.string(),
  response: v.nullish(
    v.looseObject({
      messageId: v.optional(v.unknown()),
      error: v.nullish(
        v.union([v.string(), v.object({ number: v.number(), message: v.optional(v.string()) })]),
      ),
    }),
  ),
});
type Wrapped = v.InferOutput<typeof wrapped>;

/**
 * Requests to Tampermonkey through its companion. With several in flight the companion hands one
 * reply to them all, so the caller sends one at a time. That can still happen after a timeout, or
 * beside the companion's own editor, so the id inside each reply is checked as well.
 */
export class Companion {
  private readonly requester: Requester;

  constructor(link: Link, replyMs: number) {
    const send = (message: object): void => link.send({ ...message, deadline: undefined });
    this.requester = new Requester('Tampermonkey', send, replyMs);
    link.onMessage((message) => v.is(wrapped, message) && this.requester.receive(unwrap(message)));
    link.onClose(() => this.requester.interrupt());
  }

  async ask<Schema extends v.GenericSchema>(
    request: { action: string; [field: string]: unknown },
    reply: Schema,
  ): Promise<v.InferOutput<Schema>> {
    // A write whose reply went astray may have happened, so it is never sent again.
    for (let tries = request.action === 'patch' ? 1 : READ_TRIES; tries > 0; tries--) {
      try {
        return await this.requester.request(request, reply);
      } catch (error) {
        if (!hasCode(error, MISDELIVERED)) throw error;
      }
    }
    throw new BridgeError(
      Code.interrupted,
      'Tampermonkey Editors mixed up its replies. Close its own editor tab, and try again.',
    );
  }
}

function unwrap({ id, response }: Wrapped): object {
  const failure = (number: number, message: string): object => ({
    messageId: id,
    error: { number, message },
  });
  const { messageId, error } = response ?? {};
  // The companion's own errors have no inner id.
  if (messageId !== id && (messageId !== undefined || !error)) return failure(MISDELIVERED, '');
  if (!error) return { ...response };
  if (error === NO_TAMPERMONKEY) {
    return failure(
      Code.unavailable,
      'Tampermonkey Editors does not find Tampermonkey. Install it, or turn it on.',
    );
  }
  return typeof error === 'string'
    ? failure(Code.failed, `Tampermonkey refused this: ${error}`)
    : failure(error.number, `Tampermonkey refused this: ${error.message ?? error.number}`);
}
