import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import pg from 'pg';
import { counted, withService } from './harness.js';
import { QUEUE_PEERS, withPeers } from './peers/peers.js';
import { sideBySide } from './side-by-side.js';
import { WIDTH } from './workloads.js';

const DELAY_MS = 5;

export default function measure({ samples = 3, sized }) {
  const compare = (service, url) =>
    withPeers(QUEUE_PEERS, url, async (queues) => {
      const race = async (name, work) => {
        const { samples: own, peers } = await sideBySide(service, queues, work, samples);
        const [peer, ...otherPeers] = peers;
        return {
          name: `${name}, with the database ${DELAY_MS} ms away`,
          unit: 'jobs/s',
          samples: own,
          peer,
          otherPeers,
        };
      };
      const [many, links] = [sized(300), sized(100)];
      return [
        await race(`${counted(many)} independent jobs`, { shape: 'independent', jobs: many }),
        await race(`A chain of ${counted(links)} jobs`, { shape: 'chain', jobs: links }),
      ];
    });
  // The first service only lends its PostgreSQL.
  return withService(({ databaseUrl }) =>
    withDistantDatabase(databaseUrl, (url) =>
      withService((service) => compare(service, url), {
        YAKAN_DATABASE_URL: url,
        YAKAN_MAX_JOBS: String(WIDTH),
      }),
    ),
  );
}

/** Runs the body with the URL of a new database, behind a proxy that holds back all that a client sends. */
async function withDistantDatabase(databaseUrl, body) {
  const db = new pg.Client(databaseUrl);
  await db.connect();
  await db.query('create database distant');
  await db.end();

  const proxy = createServer({ noDelay: true }, (client) => {
    const server = connect(join(db.host, `.s.PGSQL.${db.port}`));
    client.on('data', (bytes) => setTimeout(() => server.write(bytes), DELAY_MS));
    client.on('close', () => setTimeout(() => server.end(), DELAY_MS));
    server.pipe(client);
    client.on('error', () => server.destroy());
    server.on('error', () => client.destroy());
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  try {
    return await body(`postgres://${db.user}@127.0.0.1:${proxy.address().port}/distant`);
  } finally {
    proxy.close();
  }
}
