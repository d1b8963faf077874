import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders } from 'node:http';
import { text } from 'node:stream/consumers';
import { simpleParser, type ParsedMail } from 'mailparser';
import { SMTPServer } from 'smtp-server';

/** A real HTTP server on loopback. `answers` are given in turn, and then 200; `hang` gives none. */
export async function startWebhookReceiver() {
  const requests: { url?: string; headers: IncomingHttpHeaders; body: Record<string, string> }[] = [];
  const answers: (number | 'hang')[] = [];
  const server = createServer(async (request, response) => {
    const answer = answers.shift() ?? 200;
    requests.push({
      url: request.url,
      headers: request.headers,
      body: JSON.parse((await text(request)) || '{}'),
    });
    if (answer !== 'hang') response.writeHead(answer).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const close = () => new Promise((resolve) => server.close(resolve).closeAllConnections());
  return { origin: `http://127.0.0.1:${server.address().port}`, requests, answers, close };
}

/** A real SMTP server on loopback. It reads each mail, and answers with the next of `refusals` if there is one. */
export async function startMailReceiver() {
  const mails: ParsedMail[] = [];
  const refusals: (number | 'hang')[] = [];
  const server = new SMTPServer({
    authOptional: true,
    disableReverseLookup: true,
    disabledCommands: ['STARTTLS'],
    closeTimeout: 1,
    async onData(stream, _session, done) {
      mails.push(await simpleParser(stream));
      const responseCode = refusals.shift();
      if (responseCode !== 'hang')
        done(responseCode && Object.assign(new Error('Not now'), { responseCode }));
    },
  }).on('error', () => undefined);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const smtp = { host: '127.0.0.1', port: server.server.address().port, tls: 'off' } as const;
  return {
    settings: { smtp, from: 'yakan@example.test' },
    mails,
    refusals,
    close: () => new Promise((resolve) => server.close(resolve)),
  };
}
