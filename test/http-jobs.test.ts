import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { Servers } from '../packages/executor/src/jobs/http/servers.fixture.ts';
import { TestService } from './support/service.ts';

const servers = new Servers();
let service: TestService;
beforeAll(async () => {
  service = await TestService.start({ env: { JP1_USERNAME: 'ann' } });
});
afterAll(async () => {
  await service.stop();
  await servers.close();
});

const at = (name: string) => join(service.workDir, name);

it('calls a web API as a mapped user, and maps its status', async () => {
  const host = await servers.listen(
    createServer(servers.noting((reply) => reply.writeHead(409).end('taken'))),
  );
  writeFileSync(at('conf'), `URL=http://${host}/orders\n`);
  writeFileSync(at('order-7'), '{"id":7}');
  const files = ['htcfl:conf', 'htrqf:order-?AJS2ID?', 'htstf:status', 'htrhf:head', 'htrbf:body', 'so:out']
    .map((pair) => pair.split(':'))
    .map(([key, name]) => `${key}="${at(name!)}";`)
    .join('');
  writeFileSync(
    at('net.def'),
    `unit=net,,,;{ty=n;
      unit=call,,,;{ty=htpj;htknd=POST;${files}htcdm=4:409;wth=0;tho=4;}
      unit=other,,,;{ty=htpj;${files}un="someone-else";}
    }`,
  );
  const me = userInfo().username;
  await service.succeed('yakan', ['mapping', 'add', 'ann', me]);
  await service.succeed('ajsdefine', ['net.def']);
  await service.run('ajsentry', ['-n', '-w', '-c', 'AJS2ID:7', '/net']);

  const shown = await service.succeed('ajsshow', ['-f', '%j %C %R', '/net/call', '/net/other']);
  expect(shown).toMatch(/^call warning 4\nother fail /);
  expect(servers.requests.map(({ line, body }) => `${line} ${body}`)).toEqual([
    'POST /orders HTTP/1.1 {"id":7}',
  ]);
  expect(readFileSync(at('body'), 'utf8')).toBe('taken');
  expect(readFileSync(at('out'), 'utf8')).toMatch(/^Http-Status-Code=409\n/);
});

it('edits the mapping file, and keeps what was written by hand', async () => {
  const file = join(service.home, 'user-mapping');
  const mapping = (...words: string[]) => service.run('yakan', ['mapping', ...words]);
  writeFileSync(file, '; 夜間\nbob:*:one\neve:*:one\n');
  expect((await mapping('add', 'bob', 'two')).stderr).toContain('--replace');
  expect((await mapping('add', 'bob', 'two\n*:*:root', '--replace')).exitCode).toBe(1);
  await mapping('add', 'bob', 'two,three', '--replace');
  await mapping('add', '*', 'four', '--host', 'm1');
  await mapping('remove', 'eve');
  expect(readFileSync(file, 'utf8')).toBe('; 夜間\nbob:*:two,three\n*:m1:four\n');
  expect(JSON.parse((await mapping('list', '--json')).stdout).mappings).toEqual([
    { user: 'bob', host: '*', osUsers: ['two', 'three'] },
    { user: '*', host: 'm1', osUsers: ['four'] },
  ]);
});
