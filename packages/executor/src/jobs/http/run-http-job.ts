import { SECOND_MS, type Message } from '@yakan/core-model';
import { authorityOf, connect } from '../../http/connect.ts';
import { exchange } from '../../http/exchange.ts';
import { tell } from '../built-in.ts';
import { parseConnectionFile, type Connection } from './connection-file.ts';
import { readInput } from '../input-files.ts';
import { FILE_LIMITS } from './file-limits.ts';
import type { HttpParameters } from './parameters.ts';
import { prepareRequest } from './request.ts';
import { checkResultFiles, clearStatus, storeReply } from './result-files.ts';
import { codeOfStatus, faultOf, HttpFault, step } from './return-codes.ts';
import { prepareTls } from './tls-files.ts';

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

  const limits = new AbortController();
  abortAfter(limits, 'timeout', connection.timeoutMs);
  const connecting = abortAfter(limits, 'connect-timeout', connection.connectTimeoutMs);
  return step('broken-off', authorityOf(connection.url), async () => {
    const socket = await connect(connection, { secureContext, signal: limits.signal });
    clearTimeout(connecting);
    const reply = await exchange(socket, connection, request);
    onStatus(reply.status);
    await storeReply(job, { ...reply, body: limited(reply.body, connection) });
    return reply.status;
  });
}

function abortAfter(
  limits: AbortController,
  end: 'timeout' | 'connect-timeout',
  ms: number,
): NodeJS.Timeout | undefined {
  const limit: Message = { en: `${ms / SECOND_MS} s`, ja: `${ms / SECOND_MS} 秒` };
  return ms === 0 ? undefined : setTimeout(() => limits.abort(new HttpFault(end, limit)), ms);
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
