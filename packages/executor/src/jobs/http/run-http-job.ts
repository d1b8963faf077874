import { setTimeout } from 'node:timers/promises';
import { SECOND_MS, type Message } from '@yakan/core-model';
import { tell } from '../built-in.ts';
import { authorityOf, connect, prepareTls } from './connect.ts';
import { parseConnectionFile, type Connection } from './connection-file.ts';
import { exchange } from './exchange.ts';
import { readInput } from '../input-files.ts';
import { FILE_LIMITS } from './file-limits.ts';
import type { HttpParameters } from './parameters.ts';
import { prepareRequest } from './request.ts';
import { checkResultFiles, clearStatus, storeReply } from './result-files.ts';
import { codeOfStatus, faultOf, HttpFault, step } from './return-codes.ts';

/** Makes the call, prints its four lines whatever happens, and gives the return code. */
export async function runHttpJob(job: HttpParameters): Promise<number> {
  let status: number | undefined;
  let code: number;
  try {
    code = codeOfStatus(await call(job, (received) => (status = received)), job.codeMappings);
  } catch (error) {
    const fault = faultOf('unexpected', job.connectionFile, error);
    tell(fault.text);
    code = fault.returnCode;
  }
  const results = {
    'Http-Status-Code': status,
    'Http-Status-File': job.statusFile,
    'Http-Response-Header': job.headerFile,
    'Http-Response-Body': job.bodyFile,
  };
  const lines = Object.entries(results).map(
    ([name, value = '']) => `${name}=${status === undefined ? '' : value}\n`,
  );
  process.stdout.write(lines.join(''));
  return code;
}

async function call(job: HttpParameters, onStatus: (status: number) => void): Promise<number> {
  const { connectionFile } = job;
  await checkResultFiles(job);
  await clearStatus(job);
  const bytes = await step('connection-file', connectionFile, () =>
    readInput(connectionFile, FILE_LIMITS.connectionOnDisk),
  );
  const connection = parseConnectionFile(bytes, connectionFile, tell);
  const request = await prepareRequest(job, connection);
  const secureContext = await prepareTls(connection, connectionFile);

  const timedOut = expiry('timeout', connection.timeoutMs);
  const notConnected = expiry('connect-timeout', connection.connectTimeoutMs);
  const socket = await Promise.race([connect(connection, secureContext), notConnected, timedOut]);
  timedOut.catch((error: unknown) => socket.destroy(faultOf('timeout', connectionFile, error)));
  return step('broken-off', authorityOf(connection.url), async () => {
    const reply = await exchange(socket, request, job.decodesChunks);
    onStatus(reply.status);
    await storeReply(job, { ...reply, body: limited(reply.body, connection) });
    return reply.status;
  });
}

function expiry(end: 'timeout' | 'connect-timeout', ms: number): Promise<never> {
  if (ms === 0) return new Promise(() => undefined);
  const limit: Message = { en: `${ms / SECOND_MS} s`, ja: `${ms / SECOND_MS} 秒` };
  return setTimeout(ms).then(() => Promise.reject(new HttpFault(end, limit)));
}

async function* limited(body: AsyncIterable<Buffer>, { maxBodyBytes }: Connection): AsyncGenerator<Buffer> {
  let size = 0;
  for await (const chunk of body) {
    size += chunk.length;
    if (maxBodyBytes !== 0 && size > maxBodyBytes) {
      throw new HttpFault('too-large', { en: `${maxBodyBytes} bytes`, ja: `${maxBodyBytes} バイト` });
    }
    yield chunk;
  }
}
