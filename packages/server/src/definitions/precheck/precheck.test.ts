import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { net, quoted, shellJob, unit } from '../../../../../test/support/definitions.ts';
import { useHosts } from '../../agents/hosts.fixture.ts';
import { TestManager } from '../../manager.fixture.ts';

let manager: TestManager;
beforeAll(async () => {
  manager = await TestManager.start({ agent: true });
});
afterAll(() => manager.stop());
const hosts = useHosts(() => manager);

function file(name: string, text: string, mode = 0o755): string {
  writeFileSync(join(manager.dir, name), text, { mode });
  return join(manager.dir, name);
}
const scriptJob = (name: string, script: string, ...keys: string[]) =>
  unit(name, 'j', quoted('sc', script), ...keys);
async function check(path: string, request: object = {}) {
  const { findings } = await manager.call('units/precheck', { unit: path, ...request });
  return findings.map(
    ({ item, result, path, host, message }) => `${item} ${result} ${path} ${host ?? '-'} ${message.en}`,
  );
}
const matching = (...patterns: RegExp[]) => patterns.map((pattern) => expect.stringMatching(pattern));

it('finds what a launch would meet, and neither runs a job nor makes a file', async () => {
  const [ran, out] = [join(manager.dir, 'ran'), join(manager.dir, 'out')];
  await manager.define(
    net(
      'files',
      scriptJob('good', file('good.sh', `#!/bin/sh\ntouch ${ran}\n`), quoted('so', out)),
      shellJob('text', `touch ${ran}`),
      unit('empty', 'j'),
      shellJob('lost', 'true', 'ex="nowhere"'),
      scriptJob('missing', '/no/such.sh'),
      scriptJob('crlf', file('crlf.sh', '#!/bin/sh\r\ntrue\r\n')),
      scriptJob('ksh', file('ksh.sh', '#!/no/ksh\n')),
      shellJob('folder', 'true', 'so="/no/such/out"'),
      shellJob('source', 'true', 'ts1="/no/such.csv"'),
      unit('watch', 'flwj', 'flwf="end.file"'),
      scriptJob('plain', file('plain.sh', 'true\n', 0o644)),
      scriptJob('macro', '/opt/?AJS2NAME?.sh'),
      shellJob('stranger', 'true', 'un="no-such-user"'),
    ),
  );
  expect(await check('/files')).toEqual(
    matching(
      /^empty error \/files\/empty /,
      /^agent error \/files\/lost .*"nowhere" is not defined/,
      /^user not-checked \/files\/macro .*only in a run/,
      /^user error \/files\/stranger @SYSTEM .*does not exist/,
      /^detail error \/files\/missing .*ENOENT/,
      /^detail error \/files\/crlf .*CR LF/,
      /^detail error \/files\/ksh .*\/no\/ksh/,
      /^detail error \/files\/folder @SYSTEM so: /,
      /^detail error \/files\/source @SYSTEM ts1: /,
      /^detail error \/files\/watch .*not the full path/,
      /^permission error \/files\/plain .*EACCES/,
    ),
  );
  expect([ran, out].filter(existsSync)).toEqual([]);
  expect(readdirSync(manager.outputDir)).toEqual([]);
  expect(await check('/files/missing', { items: ['permission'] })).toEqual(
    matching(/^permission not-checked/),
  );
  expect(await check('/files/missing', { items: ['user'] })).toEqual([]);
  expect(await check('/files/good', { user: 'sato' })).toEqual(
    matching(/^user error .*sato .*no user mapping/),
  );
});

it('finds waits that never end, and references to nothing', async () => {
  await manager.define(
    unit(
      'order',
      'g',
      net('a', shellJob('x', 'true', 'eun=/order/b')),
      net('b', 'eun=/order/a', shellJob('x', 'true')),
      net('either', 'eun=/order/back', 'eun=/order/c', 'mm=or'),
      net('back', 'eun=/order/either'),
      net('c', 'jc=/gone', unit('link', 'nc', 'ncr=/order/a'), shellJob('x', 'true', 'eun=/gone/net')),
    ),
  );
  expect(await check('/order')).toEqual(
    matching(
      /^order error \/order\/a\/x .*form a loop/,
      /^order error \/order\/b .*form a loop/,
      /^order error \/order\/c\/link .*ncl=y and ncn/,
      /^order error \/order\/c\/x .*\/gone\/net/,
      /^jobnet error \/order\/c .*no such job group/,
    ),
  );
});

it('asks every host of a group, and does not vouch for one that is away', async () => {
  await Promise.all([hosts.started('here'), hosts.joined('away')]);
  const members = ['away', 'here'].map((agent) => ({ agent, priority: 1 }));
  await manager.call('agents/add-group', { name: 'all', members });
  await manager.define(net('group', 'ex="all"', scriptJob('job', '/no/such.sh')));

  expect(await check('/group')).toEqual(
    matching(/^user not-checked \S+ away .*not connected/, /^detail error \S+ here /),
  );
});
