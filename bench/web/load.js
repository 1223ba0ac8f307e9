// The client, in a process of its own. For each message it sends requests to its parent's server, and says how it went.
import { connect } from 'node:net';

const CONNECTIONS = 32;
/** Requests in flight on one connection. With fewer, the client's own system calls would set the pace. */
const PIPELINED = 8;
const STATUS = /HTTP\/1\.1 (\d{3})/g;

process.on('message', async ({ port, path, requests }) => {
  const batch = Buffer.from(`GET ${path} HTTP/1.1\r\nHost: localhost\r\n\r\n`.repeat(PIPELINED));
  const start = performance.now();
  const counts = await Promise.all(
    Array.from({ length: CONNECTIONS }, () => load(port, batch, requests / CONNECTIONS)),
  );
  process.send({ requests: counts.reduce((sum, count) => sum + count), seconds: (performance.now() - start) / 1000 });
});

function load(port, batch, wanted) {
  return new Promise((resolve, reject) => {
    const socket = connect({ host: '127.0.0.1', port, noDelay: true }, () => socket.write(batch));
    let answered = 0;
    let received = '';
    socket.setEncoding('latin1').on('error', reject);
    socket.on('data', (chunk) => {
      received += chunk;
      const statuses = [...received.matchAll(STATUS)];
      if (statuses.some(([, status]) => status !== '200')) return reject(new Error(`A request failed: ${received}`));
      if (statuses.length < PIPELINED) return;
      answered += PIPELINED;
      received = '';
      if (answered < wanted) return socket.write(batch);
      socket.end();
      resolve(answered);
    });
  });
}
