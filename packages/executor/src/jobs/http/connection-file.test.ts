import { parseConnectionFile } from './connection-file.ts';
import { codeOfStatus, codeReasons } from './return-codes.ts';

function parse(text: string) {
  const warnings: string[] = [];
  const connection = parseConnectionFile(Buffer.from(text, 'latin1'), 'conf', ({ en }) => warnings.push(en));
  return { ...connection, warnings };
}

it('takes comments, empty values and CRLF, and has defaults', () => {
  expect(
    parse('# model\r\nURL=http://127.0.0.1/a\r\nTimeout=\r\nProxy=\r\nUserName=unused\r\n'),
  ).toMatchObject({
    version: '1.1',
    connectTimeoutMs: 60_000,
    timeoutMs: 0,
    maxBodyBytes: 0,
    authorization: undefined,
    proxy: undefined,
    warnings: [],
  });
});

it('keeps the bytes of a password and of a header as they are in the file', () => {
  const night = '\x96\xe9\x8a\xd4';
  const read = parse(`url=http://h\nAuthorization=Y\nUserName=u\nUserPass= ${night}=\nHeader=X-A: ${night}`);
  expect(read.authorization).toBe(`Basic ${btoa(`u: ${night}=`)}`);
  expect(read.headers).toEqual([['X-A', night]]);
});

it.each([
  ['2', 2 * 1024 * 1024],
  ['10b', 10],
  ['3K', 3072],
])('reads the size %s', (size, bytes) => {
  expect(parse(`URL=http://h\nMaximumReceivedDataSize=${size}`).maxBodyBytes).toBe(bytes);
});

it.each([
  'hunter2',
  'URL=http://hunter2',
  'Proxy=u:hunter2@h:1',
  'HttpVer=hunter2',
  'Timeout=-1',
  'Authorization=Bearer hunter2',
  'Header=hunter2',
  'Header=X: hunter2\vY: z',
  'Header=Content-Length: 1',
  'ClientBindAddrIP=hunter2',
  'UserPass=hunter2\xff\xff',
])('names the line of %j without showing it', (line) => {
  expect(() => parse(`URL=http://h\n${line}`)).toThrow(/^(?!.*hunter2).*conf:2: /);
});

it('needs a URL, and a user name for authentication', () => {
  expect(() => parse('')).toThrow('URL is missing');
  expect(() => parse('URL=file:///etc')).toThrow('http or https');
  expect(() => parse('URL=http://h\nAuthorization=y')).toThrow('UserName is missing');
});

it('warns of an unknown key without showing it', () => {
  expect(parse('URL=http://h\nhunter2=x').warnings).toEqual([
    expect.stringMatching(/^conf:2: (?!.*hunter2)/),
  ]);
});

it('gives each status its return code', () => {
  const mappings = [{ code: 4, statuses: [404, 202] }];
  const statuses = [200, 299, 202, 404, 302, 400, 503, 600];
  expect(statuses.map((status) => codeOfStatus(status, mappings))).toEqual([0, 0, 4, 4, 13, 14, 15, 10]);
  expect(codeReasons([{ code: 14, statuses: [200] }]).map(({ code }) => code)).not.toContain(14);
});
