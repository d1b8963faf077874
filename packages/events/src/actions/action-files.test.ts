import { parseActionFile } from './action-files.ts';
import { convertRules } from './convert.ts';
import { printTemplate } from './template.ts';

const ACTDEF = `# night shift
DESC_VERSION=4
cmn
  sta true
end-cmn
act ディスク警告
  prm 2
  cmt tell the storage team
  aid 7
  eid 1A:0
  cnd
    B.MESSAGE BEGIN disk%20full 100%25 %2520
    E.SEVERITY IN Error Warning
  end-cnd
  usr $EVUSR
  hst $EVHOST
  cmd notify "$EVMSG" \${EVID}x $EV"JP1_SOURCEHOST"$URLENC $HOME
  var /etc/notify.env
  det 300
  ret 600
end-act
act both
  valid false
  eid 1
  cmd first
end-act
act
  prm &
  eid *
  cmd second
end-act
`;

const faultsOf = (text) =>
  parseActionFile('f', text).faults.map(({ line, message }) => `${line}: ${message.en}`);
const act = (...lines) => ['act a', ...lines, 'end-act'].join('\n');
const json = (entry) => JSON.stringify({ actions: [{ label: 'a', conditions: [], ...entry }] }, undefined, 1);
const hook = (params) => json({ action: { type: 'restapi', params } });

describe('an automated action definition file', () => {
  it('is read with every parameter, also with CRLF', () => {
    const { kind, rules, faults } = parseActionFile('f', ACTDEF.replaceAll('\n', '\r\n'));
    expect([kind, faults]).toEqual(['automated', []]);
    expect(rules).toMatchObject([
      {
        line: 6,
        rule: {
          name: 'ディスク警告',
          group: 2,
          id: '7',
          suppressSeconds: 300,
          watchState: true,
          clauses: [
            {
              delaySeconds: 600,
              conditions: [
                { key: 'B.ID', operands: ['1A'] },
                { key: 'B.IDEXT', operands: ['0'] },
                { key: 'B.MESSAGE', comparison: 'BEGIN', operands: ['disk full', '100%', '%20'] },
                { key: 'E.SEVERITY', comparison: 'IN', operands: ['Error', 'Warning'] },
              ],
            },
          ],
        },
      },
      { rule: { name: 'both', enabled: false, clauses: [{}, { conditions: [] }] } },
    ]);
  });

  it.each([
    ['', '1: the file is empty'],
    ['DESC_VERSION=5', '1: DESC_VERSION must be 1, 2, 3 or 4'],
    [act('eid 1', 'cnd', 'E.@JP1IM_NOPE IN 0', 'end-cnd'), '4: E.@JP1IM_NOPE is not an attribute'],
    [act('eid 1', 'cnd', `B.MESSAGE IN${' x'.repeat(101)}`, 'end-cnd'), '4: a condition may have 100'],
    [act('eid 1', 'cnd', `B.MESSAGE IN ${'あ'.repeat(2049)}`, 'end-cnd'), '4: a condition may have 100'],
    [act('eid 1', 'cnd', ...Array(300).fill('B.ID IN 1'), 'end-cnd'), '260: an action may have 256'],
    ['act a\neid 1', '1: act has no end-act'],
    [act('eid 1', 'cnd', 'cmd x'), '3: cnd has no end-cnd'],
    [act('cmd x'), '1: eid: give an event ID'],
    [act('eid 1', 'eid 2'), '3: eid is given twice'],
    [act('eid 1', 'cmdd x'), '3: found cmdd where'],
    [act('eid 1', 'det 3601'), '3: det: must be from 1 to 3600'],
    [act('eid 1', 'prm 10'), '3: prm: must be from 0 to 9'],
    [act('eid 1', 'valid no'), '3: valid: must be true or false'],
    [act('eid 1', 'rul'), '3: rul: Yakan has no'],
    [act('eid 1', 'cmd x \\'), '3: cmd: must not end'],
    [act('prm &', 'eid 1'), '2: prm: & needs an action'],
    [`${act('eid 1')}\nact\nprm &\neid 2\ndet 5\nend-act`, '7: det: belongs to the first'],
    [act('eid 1', 'cnd', 'B.NOPE IN x', 'end-cnd'), '4: B.NOPE is not an attribute'],
    [act('eid 1', 'cnd', 'B.MESSAGE LIKE x', 'end-cnd'), '4: B.MESSAGE must be followed'],
    [act('eid 1', 'cnd', 'B.MESSAGE REGEX a b', 'end-cnd'), '4: REGEX takes one operand'],
    [act('eid 1', 'cnd', 'B.MESSAGE REGEX (a)\\1', 'end-cnd'), '4: The pattern (a)\\1 cannot be used'],
  ])('reports the line of the fault in %j', (text, fault) => {
    expect(faultsOf(text)).toEqual([expect.stringContaining(fault)]);
  });

  it('converts to response actions that load, and names what is lost', () => {
    const { file, losses } = convertRules(parseActionFile('f', ACTDEF).rules);
    expect(file).toMatchObject({
      state_watch: true,
      actions: [
        {
          label: 'ディスク警告',
          actionGroup: 2,
          actionId: '7',
          description: 'tell the storage team',
          conditions: expect.arrayContaining([
            { key: 'B.MESSAGE', ope: 'BEGIN', val: ['disk full', '100%', '%20'] },
          ]),
          action: {
            type: 'cmd',
            params: {
              host: '${event:EVHOST:}',
              cmd: 'notify "${event:EVMSG:}" ${event:EVID:}x ${event:EV#JP1_SOURCEHOST:URLENC} $HOME',
              envFile: '/etc/notify.env',
            },
          },
        },
      ],
    });
    expect(losses.map(({ line, message }) => `${line} ${/\((.+?)\)/.exec(message.en)[1]}`)).toEqual([
      '6 det',
      '6 ret',
      '6 usr',
      '22 prm &',
    ]);
    const again = parseActionFile('f', JSON.stringify(file));
    expect(again.faults).toEqual([]);
    expect(convertRules(again.rules)).toEqual({ file, losses: [] });
  });
});

describe('a response action file', () => {
  it.each([
    ['{\n"actions": [\n,]}', '3: this is not valid JSON'],
    [json({ actionGroup: 10 }), '6: actions.0.actionGroup'],
    [json({ colour: 1 }), '6: actions.0.colour'],
    [json({ conditions: [{ key: 'B.ID', ope: 'IN', val: 'xyz' }] }), '6: xyz is not an event ID'],
    [
      json({ action: { type: 'cmd', params: { cmd: '${event:EVNOPE:}' } } }),
      '9: actions.0.action.params.cmd',
    ],
    [
      json({
        action: { type: 'mail', params: { to: ['${event:EVUSR:}@example.com'], subject: '', body: '' } },
      }),
      'without variables',
    ],
    [hook({ url: 'file:///secret' }), 'must be an http'],
    [hook({ url: 'http://${event:EVHOST:}/secret' }), 'only after its host'],
    [hook({ url: 'http://example.com${event:EVMSG:}' }), 'only after its host'],
    [hook({ url: 'http://example.com', headers: { a: 'secret\nb: c' } }), 'one line of ASCII'],
    [hook({ url: 'http://example.com', body: '{"secret": ${event:EVMSG:}}' }), 'must be JSON'],
  ])('reports the line of the fault, and no secret, in case %#', (text, fault) => {
    expect(faultsOf(text)).toEqual([expect.stringContaining(fault)]);
    expect(faultsOf(text)[0]).not.toContain('secret');
  });
});

describe('actnotice.conf', () => {
  it('is read, with $$ for a dollar sign', () => {
    const { notices, faults } = parseActionFile(
      'f',
      '[DELAY_WATCH]\nEVENT=false\nCOMMAND=/bin/late $ACTSEQNO $$EVID\n[End]',
    );
    expect(faults).toEqual([]);
    expect(notices).toMatchObject({ state: { event: true }, delay: { event: false } });
    expect(printTemplate(notices.delay.command)).toBe('/bin/late ${event:ACTSEQNO:} $EVID');
  });

  it('reports each faulty line', () => {
    expect(faultsOf('[STATE_WATCH]\nEVENT=maybe')).toEqual([
      '1: this section has no [End]',
      expect.stringMatching(/^2: expected/),
    ]);
  });
});
