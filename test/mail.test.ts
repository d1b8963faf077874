import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import hoodiecrow from 'hoodiecrow-imap';
import { SMTPServer } from 'smtp-server';
import { Servers } from '../packages/executor/src/jobs/http/servers.fixture.ts';
import { TestService } from './support/service.ts';

const servers = new Servers();
let service: TestService;
beforeAll(async () => {
  const imap = hoodiecrow({ users: { ann: { password: 'hunter2' } } });
  const smtp = new SMTPServer({
    disabledCommands: ['STARTTLS', 'AUTH'],
    disableReverseLookup: true,
    async onData(stream, _session, done) {
      imap.appendMessage('INBOX', [], new Date(), await text(stream));
      done();
    },
  });
  const env = {
    YAKAN_SMTP_URL: `smtp://${await servers.listen(smtp.server)}`,
    YAKAN_MAIL_FROM: 'batch@example.test',
    YAKAN_IMAP_URL: `imap://ann:hunter2@${await servers.listen(imap.server)}?starttls=off`,
    YAKAN_SNMP_PORT: '0',
    YAKAN_SNMP_COMMUNITIES: 'night',
  };
  service = await TestService.start({ env });
});
afterAll(async () => {
  await service.stop();
  await servers.close();
});

const at = (name: string) => join(service.workDir, name);

it('sends a mail, receives it, and passes it on', async () => {
  mkdirSync(at('in'));
  writeFileSync(at('売上.csv'), '1,2\n');
  writeFileSync(
    at('net.def'),
    `unit=net,,,;{ty=n;
      el=send,mlsj,+80+48;el=wait,mlwj,+240+48;el=use,j,+400+48;ar=(f=send,t=wait);ar=(f=wait,t=use);
      unit=send,,,;{ty=mlsj;mladr=to:"ann@example.test";mlsbj="受注 ?AJS2ID?";mlatf="${at('売上.csv')}";}
      unit=wait,,,;{ty=mlwj;mlprf="Outlook";mlsbj="受注";mlsfd="${at('in')}";
        jpoif=?AJS2S?:MLRCVSUBJECT;jpoif=?AJS2F?:MLRCVATTACHFILE01;}
      unit=use,,,;{ty=j;te="echo ?AJS2S?; cat ?AJS2F?";so="${at('out')}";}
    }
    unit=bad,,,;{ty=n;unit=send,,,;{ty=mlsj;mladr=to:"ann@example.test";mlatf="${at('none')}";}}`,
  );
  await service.succeed('ajsdefine', ['net.def']);
  await service.run('ajsentry', ['-n', '-w', '-c', 'AJS2ID:7', '/net', '/bad']);
  expect(readFileSync(at('out'), 'utf8')).toBe('受注 7\n1,2\n');
  expect(await service.succeed('ajsshow', ['-f', '%C %R', '/bad/send'])).toBe('abnormal 2\n');
});

it('checks and reloads the SNMP files', async () => {
  expect(await service.succeed('yakan', ['snmp', 'reload'])).toMatch(/in force.\n.*UDP port \d+/);
  writeFileSync(join(service.home, 'snmp', 'imevtgw.conf'), '\nvar_expand 2\n');
  const { stderr } = await service.run('yakan', ['snmp', 'reload', '--check']);
  expect(stderr).toContain('imevtgw.conf:2: expected var_expand 0|1');
});
