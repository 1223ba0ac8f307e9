// A PostgreSQL of the soak's own, on loopback, so that no other's connections are killed.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';

const DEBIAN_FOLDER = '/usr/lib/postgresql';

/** Gives its URL. It is stopped and removed when the process exits. */
export async function startPostgres() {
  const versions = existsSync(DEBIAN_FOLDER) ? readdirSync(DEBIAN_FOLDER) : [];
  const folders = [...process.env.PATH.split(delimiter), ...versions.map((it) => join(DEBIAN_FOLDER, it, 'bin'))];
  const tools = folders.find((folder) => existsSync(join(folder, 'initdb')));
  if (tools === undefined) throw new Error('The soak needs PostgreSQL. Install it, with initdb on the PATH.');

  const folder = mkdtempSync(join(tmpdir(), 'roastery-soak-'));
  // PostgreSQL refuses to run as root.
  const asOwner = process.getuid?.() === 0 ? ['runuser', '-u', 'postgres', '--'] : [];
  if (asOwner.length > 0) execFileSync('chown', ['postgres', folder]);
  const run = (tool, ...args) => {
    const [command, ...rest] = [...asOwner, join(tools, tool), '--pgdata', 'data', ...args];
    execFileSync(command, rest, { cwd: folder, stdio: ['ignore', 'ignore', 'inherit'] });
  };
  const port = await freePort();
  const options = `-c listen_addresses=127.0.0.1 -c port=${port} -c unix_socket_directories=''`;
  run('initdb', '--username', 'soak', '--auth', 'trust', '--no-sync');
  run('pg_ctl', 'start', '--wait', '--log', 'log', '--options', options);
  process.on('exit', () => {
    run('pg_ctl', 'stop', '--mode', 'immediate');
    rmSync(folder, { recursive: true });
  });
  return `postgres://soak@127.0.0.1:${port}/postgres`;
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}
