import type { Readable, Writable } from 'node:stream';
import { Emitter } from '../../shared/emitter.ts';
import type { Link } from '../../shared/protocol/link.ts';

const HEADER_BYTES = 4;
// Over any message within the limits, and under the longest string that Node can hold.
const MAX_FRAME_BYTES = 500 * 1024 * 1024;

/** A link in native messaging's framing: a 32-bit length, then that many bytes of JSON. */
export function framedLink(input: Readable, output: Writable): Link {
  const [inbox, closed] = [new Emitter<unknown>(), new Emitter()];
  let open = true;
  let buffers: Buffer[] = [];
  let held = 0;
  let bodyBytes: number | undefined;

  function close(): void {
    if (!open) return;
    open = false;
    output.end(() => input.destroy());
    closed.emit();
  }

  function take(bytes: number): Buffer {
    const all = buffers.length === 1 && buffers[0] ? buffers[0] : Buffer.concat(buffers);
    [buffers, held] = [[all.subarray(bytes)], held - bytes];
    return all.subarray(0, bytes);
  }

  input.on('data', (data: Buffer) => {
    buffers.push(data);
    held += data.length;
    while (open && held >= (bodyBytes ?? HEADER_BYTES)) {
      if (bodyBytes === undefined) {
        bodyBytes = take(HEADER_BYTES).readUInt32LE();
        if (bodyBytes > MAX_FRAME_BYTES) close();
        continue;
      }
      const message = parseJson(take(bodyBytes).toString());
      bodyBytes = undefined;
      if (message === undefined) close();
      else inbox.emit(message);
    }
  });
  input.on('end', close).on('close', close).on('error', close);
  output.on('error', close);

  return {
    send(message) {
      if (!open) return;
      const body = Buffer.from(JSON.stringify(message));
      const header = Buffer.alloc(HEADER_BYTES);
      header.writeUInt32LE(body.length);
      output.write(Buffer.concat([header, body]));
    },
    close,
    onMessage: (listener) => inbox.on(listener),
    onClose: (listener) => closed.on(listener),
  };
}

/** Undefined for a text that is not JSON. */
export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
