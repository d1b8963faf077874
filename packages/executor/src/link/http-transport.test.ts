import { once } from 'node:events';
import { createServer } from 'node:http';
import { httpTransport } from './http-transport.ts';

it('gives up all its connections when one has gone silent', async () => {
  const [seen, silent] = [new Set(), new Set()];
  const server = createServer(({ socket }, response) => {
    seen.add(socket);
    if (!silent.has(socket)) response.end('ok');
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const transport = httpTransport(2000);
  const url = `http://127.0.0.1:${server.address().port}/`;
  const post = () => transport.post({ url, body: {}, signal: new AbortController().signal });
  try {
    await Promise.all([post(), post(), post()]);
    expect(seen.size).toBe(3);
    for (const socket of seen) silent.add(socket);
    await expect(post()).rejects.toThrow('did not answer');
    expect(await post()).toEqual({ status: 200, text: 'ok' });
  } finally {
    transport.close();
    server.close();
  }
});
