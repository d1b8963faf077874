import { spawnSync } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { encodeText } from '@yakan/core-model';
import { connect, readEvents, type Database, type Schema } from '@yakan/store';
import { execa } from 'execa';
import fc from 'fast-check';
import { TestManager } from '../../manager.fixture.ts';
import { trapDecoder } from './trap-decoder.ts';

const canSend = !spawnSync('snmptrap', ['-V']).error || process.env.TEST_REQUIRES_SNMPTRAP === '1';
if (!canSend) process.stderr.write('Left out, since snmptrap (Debian package snmp) is absent: SNMP traps\n');

const ACME = '.1.3.6.1.4.1.9999';
const LINK_DOWN = '.1.3.6.1.6.3.1.1.5.3';
const TRAPD = `OID_ALIAS acme ${ACME}
EVENT Disk_Full ${ACME}.0.1 "Status Alarms" Major
FORMAT ディスク $1 が満杯 ($2%) $E $s $T $C
SDESC
Anything at all.
EDESC
EVENT Acme_Other ${ACME}.* "LOGONLY" Normal`;

(canSend ? describe : describe.skip)('SNMP traps', () => {
  let manager: TestManager;
  let db: Database;
  let dir: string;
  let port: number;
  let cursor = 0;

  async function start() {
    await manager.stopManager();
    const spare = createSocket('udp4').bind(0, '127.0.0.1');
    await once(spare, 'listening');
    port = spare.address().port;
    await new Promise<void>((resolve) => spare.close(resolve));
    await manager.startManager({
      snmp: { dir, snmpListen: '127.0.0.1', snmpPort: port, snmpCommunities: ['other', 'night'] },
    });
  }

  beforeAll(async () => {
    manager = await TestManager.start({ agent: false });
    db = connect<Schema>(manager.databaseUrl);
    dir = join(manager.dir, 'snmp');
    await start();
  });
  afterAll(async () => {
    await db.destroy();
    await manager.stopManager();
  });
  beforeEach(() => configure({}));

  function configure(files: Record<string, string | Uint8Array>) {
    for (const name of ['trapd', 'imevtgw', 'snmpfilter']) rmSync(join(dir, `${name}.conf`), { force: true });
    for (const [name, content] of Object.entries(files)) writeFileSync(join(dir, `${name}.conf`), content);
    return manager.call('snmp/reload', {});
  }

  function snmptrap(options: string, words: string[], to = port) {
    const env = { MIBS: '', SNMPCONFPATH: manager.dir, SNMP_PERSISTENT_DIR: join(manager.dir, 'net-snmp') };
    return execa('snmptrap', [...options.split(' '), `127.0.0.1:${to}`, ...words], { env });
  }
  const v1 = (agent: string, ...words: string[]) => snmptrap('-v1 -c night', [ACME, agent, ...words]);
  const v2 = (oid: string, ...bindings: string[]) => snmptrap('-v2c -c night', ['77', oid, ...bindings]);

  /** An inform is acknowledged after its commit, and so after that of every trap before it. */
  async function received() {
    await snmptrap('-v2c -c night -Ci -t 30', ['0', LINK_DOWN, `${ACME}.9`, 's', 'end of test']);
    const events = await readEvents(db, { after: cursor, ids: [0x3a80], limit: 100 });
    cursor = events.at(-1)?.serial ?? cursor;
    return events.filter(({ message }) => !message.includes('end of test'));
  }
  const names = async () => (await received()).map(({ attributes }) => attributes.OBJECT_NAME);

  it('become the same event from v1 and v2c', async () => {
    const imevtgw = 'nnm_url_base http://nnm/map\nseverity major to Emergency\nvar_expand 1\nvar_option $E';
    await configure({ trapd: encodeText(TRAPD, 'shift_jis'), imevtgw, snmpfilter: '+ acme.*\nsnmpTraps.*' });
    const bindings = [`${ACME}.1`, 's', '/業務$2', `${ACME}.2`, 'i', '98'];
    await v1('127.0.0.1', '6', '1', '77', ...bindings);
    await v2(`${ACME}.0.1`, ...bindings);
    const event = {
      source: { host: '127.0.0.1', address: '127.0.0.1' },
      message: 'ディスク /業務$2 が満杯 (98%) acme Major 77 ***',
      attributes: {
        SEVERITY: 'Emergency',
        PRODUCT_NAME: '/HITACHI/JP1/IM/SNMP_TRAP',
        OBJECT_NAME: 'Disk_Full',
        SNMP_OID: `${ACME}.0.1`,
        SNMP_DATE: '2027/05/10 09:00:00',
        SNMP_SEVERITY: 'Major',
        SNMP_URL: 'http://nnm/map',
        SNMP_VARBIND_RESULT: 'SUCCESS',
        SNMP_VARBIND_NUM: '2',
        SNMP_VARBIND2: `${ACME}.2:ASN_INTEGER:98`,
      },
    };
    expect(await received()).toMatchObject([event, event]);
  });

  it('are all converted where there are no files, with values of every kind', async () => {
    const values = [
      ['x', '00FF10'],
      ['a', '127.0.0.9'],
      ['o', ACME],
      ['C', '18446744073709551615'],
    ];
    await v2(`${ACME}.5`, ...values.flatMap((value) => [`${ACME}.1`, ...value]));
    const [event] = await received();
    expect([1, 2, 3, 4].map((number) => event?.attributes[`SNMP_VARBIND${number}`]?.split(':')[2])).toEqual([
      '0x00ff10',
      '127.0.0.9',
      ACME,
      '18446744073709551615',
    ]);
    expect(event?.message).toContain(`${ACME}.5 from 127.0.0.1: [1] ${ACME}.1 (ASN_OCTET_STR): 0x00ff10 [2]`);
    expect(event?.attributes).not.toHaveProperty('SEVERITY');
  });

  it("keep within JP1's limits, and say what was lost", async () => {
    for (const [count, length] of [
      [1, 2000],
      [29, 1],
      [12, 900],
      [12, 2000],
    ] as const)
      await v2(
        LINK_DOWN,
        ...Array.from({ length: count }, () => [`${ACME}.1`, 's', 'x'.repeat(length)]).flat(),
      );
    const results = (await received()).map(
      ({ attributes: all }) => `${all.SNMP_VARBIND_RESULT} ${all.SNMP_VARBIND_NUM}`,
    );
    expect(results).toEqual(['ESTRLEN 1', 'EVARNUM 28', 'EEVENTLEN 9', 'ESTREVENTLEN 8']);
  });

  it('are filtered by name, source and community', async () => {
    const imevtgw = 'snmp-filter\n source 127.0.0.1 127.0.0.2\nend-filter';
    await configure({
      trapd: TRAPD,
      imevtgw,
      snmpfilter: 'snmpTraps.*\nacme.Acme_Other\n!snmpTraps.SNMP_Authen_Failure',
    });
    for (const generic of ['0', '4']) await v1('127.0.0.2', generic, '0', '1');
    await v1('127.0.0.3', '1', '0', '1');
    for (const specific of [1, 2]) await v2(`${ACME}.0.${specific}`);
    await snmptrap('-v2c -c public', ['1', LINK_DOWN]);
    await snmptrap('-v3 -u night -l noAuthNoPriv -e 0x8000000001020304', ['1', LINK_DOWN]);
    const events = await received();
    expect(events.map(({ attributes }) => attributes.OBJECT_NAME)).toEqual(['SNMP_Cold_Start', 'Acme_Other']);
    expect(events[1]?.attributes).not.toHaveProperty('SNMP_VARBIND_NUM');
  });

  it('keep the previous configuration when a file is faulty, even across a restart', async () => {
    await configure({ snmpfilter: 'snmpTraps.SNMP_Link_Down' });
    const faulty = configure({
      imevtgw: '# ok\nseverity major to Grave\nsnmp-filter',
      snmpfilter: '+ a\nacme.*',
    });
    await expect(faulty).rejects.toThrow(
      /imevtgw.conf:2: expected severity .*\n.*imevtgw.conf:3: .*no end-filter\n.*snmpfilter.conf:1: .*\n.*snmpfilter.conf:2: .*no OID_ALIAS acme$/,
    );
    for (const then of [start, () => undefined]) {
      for (const oid of [LINK_DOWN, `${ACME}.0.1`]) await v2(oid);
      expect(await names()).toEqual(['SNMP_Link_Down']);
      await then();
    }
    expect(manager.errors).toMatchObject([{ cause: expect.stringContaining('imevtgw.conf:2') }]);
  });

  it('pass over a filter line with both + and !, and say so', async () => {
    await configure({ snmpfilter: 'snmpTraps.*\n+ !snmpTraps.SNMP_Link_Down' });
    const { warnings } = await manager.call('snmp/reload', { checkOnly: true });
    expect(warnings).toMatchObject([{ en: expect.stringContaining('snmpfilter.conf:2: a line with both') }]);
    await v2(LINK_DOWN);
    expect(await names()).toEqual(['SNMP_Link_Down']);
  });

  it('are not affected by a check', async () => {
    writeFileSync(join(dir, 'snmpfilter.conf'), '');
    writeFileSync(join(dir, 'trapd.conf'), 'VERSION 3');
    const { warnings } = await manager.call('snmp/reload', { checkOnly: true });
    expect(warnings).toMatchObject([{ en: expect.stringContaining('trapd.conf:1: VERSION has no effect') }]);
    await v2(LINK_DOWN);
    expect(await names()).toEqual(['SNMP_Link_Down']);
  });

  it('make one event of an inform that is sent again, and acknowledge each', async () => {
    const socket = createSocket('udp4').bind(0, '127.0.0.1');
    await once(socket, 'listening');
    const caught = once(socket, 'message');
    await snmptrap('-v2c -c night -Ci -r 0 -t 0.01', ['1', LINK_DOWN], socket.address().port).catch(
      () => 'unanswered',
    );
    const [inform] = await caught;
    for (let sent = 0; sent < 2; sent++) {
      socket.send(inform, port, '127.0.0.1');
      await once(socket, 'message');
    }
    socket.close();
    expect(await names()).toEqual(['SNMP_Link_Down']);
  });

  it('go on arriving after malformed datagrams', async () => {
    const socket = createSocket('udp4').bind(0, '127.0.0.1');
    await once(socket, 'listening');
    const caught = once(socket, 'message');
    await snmptrap('-v2c -c night', ['1', LINK_DOWN, `${ACME}.1`, 's', 'whole'], socket.address().port);
    const [sound, from] = await caught;
    for (let length = 0; length <= sound.length; length++)
      await new Promise((resolve) => socket.send(sound.subarray(0, length), port, '127.0.0.1', resolve));
    socket.close();
    expect(await received()).toMatchObject([{ message: expect.stringContaining('whole') }]);

    // Damage either is refused or gives a trap that can be stored, and never spoils the next one.
    const decode = trapDecoder(['night']);
    const damages = fc.array(fc.tuple(fc.nat(sound.length - 1), fc.nat(255)), { minLength: 1, maxLength: 4 });
    for (const damage of fc.sample(damages, { seed: 1, numRuns: 500 })) {
      const datagram = Buffer.from(sound);
      for (const [place, byte] of damage) datagram[place] = byte;
      const trap = await Promise.resolve()
        .then(() => decode(datagram, from))
        .catch(() => 'refused');
      expect(JSON.stringify(trap)).not.toContain('\\u0000');
      expect(decode(sound, from).oid).toBe(LINK_DOWN);
    }
  });
});
