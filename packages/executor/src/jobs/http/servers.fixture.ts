import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { AddressInfo, Server, Socket } from 'node:net';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';

/** Servers on loopback, and what they were asked. */
export class Servers {
  readonly requests: { line: string; headers: string[]; body: Buffer; from?: string }[] = [];
  private readonly open: Server[] = [];
  private readonly sockets: Socket[] = [];

  /** Gives `host:port`. */
  async listen(server: Server) {
    this.open.push(
      server.on('connection', (socket) => this.sockets.push(socket.on('error', () => undefined))),
    );
    await once(server.listen(0, '127.0.0.1'), 'listening');
    return `127.0.0.1:${(server.address() as AddressInfo).port}`;
  }

  /** A handler that notes the whole request before it answers. */
  noting(answer = (response: ServerResponse): unknown => response.end('ok')) {
    return async (request: IncomingMessage, response: ServerResponse) => {
      const { method, url, httpVersion, rawHeaders, socket } = request;
      const headers = rawHeaders.flatMap((name, at) => (at % 2 ? [] : `${name}: ${rawHeaders[at + 1]}`));
      const line = `${method} ${url} HTTP/${httpVersion}`;
      this.requests.push({ line, headers, from: socket.remoteAddress, body: await buffer(request) });
      answer(response);
    };
  }

  async close() {
    const closed = this.open.map((server) => new Promise((resolve) => server.close(resolve)));
    for (const socket of this.sockets) socket.destroy();
    await Promise.all(closed);
  }
}

/** A private CA in the folder: `ca.pem`, and `crl.pem` and `crl.der`, which revoke one of its certificates. */
export function makeCertificates(dir: string) {
  const openssl = (words: string) => execFileSync('openssl', words.split(' '), { cwd: dir, stdio: 'pipe' });
  const issue = (name: string, more = '') => {
    const key = `-newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout ${name}.key`;
    openssl(`req -x509 ${key} -out ${name}.pem -days 2 -subj /CN=${name}${more}`);
    return { key: readFileSync(join(dir, `${name}.key`)), cert: readFileSync(join(dir, `${name}.pem`)) };
  };
  const server = (name: string, names: string) =>
    issue(
      name,
      ` -CA ca.pem -CAkey ca.key -addext basicConstraints=CA:FALSE -addext subjectAltName=${names}`,
    );
  issue('ca');
  const servers = {
    good: server('good', 'IP:127.0.0.1,DNS:localhost'),
    revoked: server('revoked', 'IP:127.0.0.1'),
    misnamed: server('misnamed', 'DNS:other.invalid'),
  };
  writeFileSync(join(dir, 'index'), '');
  writeFileSync(join(dir, 'ca.cnf'), '[ca]\ndefault_ca=own\n[own]\ndatabase=index\ndefault_md=sha256\n');
  const ca = 'ca -config ca.cnf -cert ca.pem -keyfile ca.key';
  openssl(`${ca} -revoke revoked.pem`);
  openssl(`${ca} -gencrl -crldays 2 -out crl.pem`);
  openssl('crl -in crl.pem -outform DER -out crl.der');
  return servers;
}
