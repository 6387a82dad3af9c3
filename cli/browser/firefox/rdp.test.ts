import assert from 'node:assert/strict';
import { Duplex } from 'node:stream';
import { RemoteConsole } from './console.ts';
import { Rdp } from './rdp.ts';

const framed = (packet: object) => {
  const json = JSON.stringify(packet);
  return Buffer.from(`${Buffer.byteLength(json)}:${json}`);
};

/** A debugger that has greeted, and that sends what `answer` returns in a single chunk. */
async function connected(answer: (request) => object[] = () => []) {
  const socket = new Duplex({
    read: () => undefined,
    write(chunk: Buffer, _encoding, done) {
      const replies = answer(JSON.parse(chunk.toString().replace(/^\d+:/, '')));
      setImmediate(() => replies.length > 0 && socket.push(Buffer.concat(replies.map(framed))));
      done();
    },
  });
  const rdp = new Rdp(socket);
  socket.push(framed({ from: 'root' }));
  await rdp.greeted;
  return { rdp, socket };
}

describe("Firefox's debugging protocol", () => {
  it('reads packets that are cut anywhere, even inside a character', async () => {
    const { rdp, socket } = await connected();
    const replies = Promise.all([rdp.request('a', 'x'), rdp.request('a', 'x')]);
    const packets = ['日本:🐒', 'é'].map((text) => ({ from: 'a', text }));
    for (const byte of Buffer.concat(packets.map(framed))) socket.push(Buffer.of(byte));
    assert.deepEqual(await replies, packets);
  });

  it('matches replies by actor, and takes no event for one', async () => {
    const { rdp, socket } = await connected();
    const [a, b] = [rdp.request('a', 'x'), rdp.request('b', 'x')];
    socket.push(framed({ from: 'a', type: 'event' }));
    socket.push(framed({ from: 'b', error: 'noSuchActor', message: 'No such actor' }));
    socket.push(framed({ from: 'a', n: 1 }));
    await assert.rejects(b, /No such actor/);
    assert.deepEqual(await a, { from: 'a', n: 1 });
  });

  it('ends the requests to a process that goes, and all when the browser does', async () => {
    const { rdp, socket } = await connected();
    const [inPage, other] = [rdp.request('page1/console', 'x'), rdp.request('root', 'x')];
    socket.push(framed({ from: 'root', type: 'forwardingCancelled', prefix: 'page1/' }));
    await assert.rejects(inPage, /has stopped/);
    socket.destroy();
    await assert.rejects(other, /browser has closed/);
    await assert.rejects(rdp.request('root', 'x'), /browser has closed/);
  });

  it('hangs up on a program that is no debugger', async () => {
    const { rdp, socket } = await connected();
    const reply = rdp.request('root', 'x');
    socket.push('HTTP/1.1 400 Bad Request\r\n');
    await assert.rejects(reply, /closed/);
  });
});

describe("a console in Firefox's debugger", () => {
  async function consoleGiving(evaluation?: object) {
    const { rdp, socket } = await connected(({ to: from, type }) =>
      type === 'evaluateJSAsync'
        ? [
            { from, resultID: '1' },
            ...(evaluation
              ? [{ from, type: 'evaluationResult', resultID: '1', ...evaluation }]
              : []),
          ]
        : [{ from, substring: '{"value":"long"}' }],
    );
    return { socket, remote: new RemoteConsole(rdp, 'process1/console') };
  }

  const resultOf = async (evaluation: object) => (await consoleGiving(evaluation)).remote.call('');

  it('takes a result that comes in one chunk with the reply', async () => {
    assert.equal(await resultOf({ result: '{"value":false}' }), false);
  });

  it('fetches a long result', async () => {
    assert.equal(await resultOf({ result: { actor: 'text', length: 16 } }), 'long');
  });

  it('throws what the code threw, and why it did not compile', async () => {
    await assert.rejects(resultOf({ result: '{"error":"oh"}' }), /oh/);
    await assert.rejects(resultOf({ exceptionMessage: 'SyntaxError' }), /SyntaxError/);
  });

  it('does not wait for code whose process has gone', async () => {
    const { socket, remote } = await consoleGiving();
    const result = remote.call('');
    await new Promise(setImmediate);
    socket.push(framed({ from: 'root', type: 'forwardingCancelled', prefix: 'process1' }));
    await assert.rejects(result, /has stopped/);
  });
});
