import * as v from 'valibot';
import { BridgeError, Code, messageOf } from './errors.ts';

const reply = v.object({
  messageId: v.string(),
  error: v.nullish(
    v.union([
      v.object({ number: v.number(), message: v.string(), keys: v.optional(v.array(v.string())) }),
      v.pipe(
        v.string(),
        v.transform((message) => ({ number: Code.failed, message, keys: undefined })),
      ),
    ]),
  ),
});

// A manager takes its time over a big script.
const CHARACTERS_PER_EXTRA_SECOND = 250_000;

interface Pending {
  resolve(message: unknown): void;
  reject(error: BridgeError): void;
}

/** Pairs requests with their replies, and ends each one: in a reply, or an error naming `peer`. */
export class Requester {
  private readonly pending = new Map<string, Pending>();
  private readonly prefix = crypto.randomUUID().slice(0, 8);
  private count = 0;

  constructor(
    private readonly peer: string,
    private readonly send: (message: object) => void,
    private readonly timeoutMs: number,
  ) {}

  async request<Schema extends v.GenericSchema>(
    fields: object,
    schema: Schema,
    notAfter = Infinity,
  ): Promise<v.InferOutput<Schema>> {
    const messageId = `${this.prefix}-${++this.count}`;
    const size = 'value' in fields && typeof fields.value === 'string' ? fields.value.length : 0;
    const timeoutMs = this.timeoutMs + Math.floor(size / CHARACTERS_PER_EXTRA_SECOND) * 1000;
    const deadline = Math.min(notAfter, Date.now() + timeoutMs);
    let timer: ReturnType<typeof setTimeout> | undefined;
    const message = await new Promise((resolve, reject) => {
      this.pending.set(messageId, { resolve, reject });
      timer = setTimeout(() => {
        const seconds = timeoutMs / 1000;
        reject(new BridgeError(Code.timeout, `${this.peer} did not answer within ${seconds} s.`));
      }, timeoutMs);
      try {
        this.send({ ...fields, messageId, deadline });
      } catch (error) {
        reject(
          new BridgeError(Code.unavailable, `${this.peer} was not reached: ${messageOf(error)}`),
        );
      }
    }).finally(() => {
      clearTimeout(timer);
      this.pending.delete(messageId);
    });
    const parsed = v.safeParse(schema, message);
    if (parsed.success) return parsed.output;
    const fault = v.summarize(parsed.issues.slice(0, 1) as [v.BaseIssue<unknown>]);
    throw new BridgeError(Code.interrupted, `${this.peer} sent a malformed reply: ${fault}`);
  }

  /** Whether the message was a reply. */
  receive(message: unknown): boolean {
    const parsed = v.safeParse(reply, message);
    if (!parsed.success) return false;
    const { messageId, error } = parsed.output;
    const pending = this.pending.get(messageId);
    if (error) pending?.reject(new BridgeError(error.number, error.message, error.keys));
    else pending?.resolve(message);
    return true;
  }

  /** Ends every request in flight, for when the link has closed. */
  interrupt(): void {
    for (const pending of this.pending.values()) {
      pending.reject(
        new BridgeError(Code.interrupted, `${this.peer} went away before it answered.`),
      );
    }
  }
}
