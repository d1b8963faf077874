import { expandMacros } from '@yakan/core-model';
import fc from 'fast-check';
import { anEvent } from '../event.fixture.ts';
import { renderCommand, renderMail, renderWebhook } from './render.ts';
import { actionSchema } from './response-schema.ts';
import { classicTemplate } from './template.ts';
import { eventValues } from './variables.ts';

const valuesOf = (changes = {}) =>
  eventValues({
    event: anEvent(changes),
    parts: ['0501'],
    zone: 'Asia/Tokyo',
    managerHost: 'mgr',
    language: 'en',
    stderr: '',
  });
const command = (text, changes) =>
  renderCommand({ kind: 'command', command: classicTemplate(text) }, valuesOf(changes));

it.each([
  ['$EVID abc ${EVID}_abc $EVIDBASE', '1A:0 abc 1A:0_abc 1A'],
  ['$EVIDabc $HOME ${PATH} \\$EVID', '$EVIDabc $HOME ${PATH} \\$EVID'],
  ['$EV"OBJECT_NAME"abc ${EV"SEVERITY"} $EVOBNAM', '売上abc Warning 売上'],
  ['$EVDATE $EVTIME $EVARVDATE $EVARVTIME', '2027/05/01 02:00:00 2027/05/01 02:00:01'],
  ['$EVHOST $EVUSR $EVUSRID $EVPID $EVSEQNO $ACTHOST $EVENV1', 'db01 batch 500 42 7 mgr 0501'],
  ['[$EVGRP] $EV"NONE" $EVENV2', '[] $EV"NONE" $EVENV2'],
  ['$EVOBNAM$URLENC ${EVHOST$ENC} $EVHOST$ENC$URLENC', '%E5%A3%B2%E4%B8%8A ZGIwMQ== ZGIwMQ%3D%3D'],
])('replaces the variables of %s', (written, expected) => {
  const { text, macros } = command(written);
  expect(expandMacros(text, macros)).toBe(expected);
});

it("keeps a value out of a command's text, on one line", () => {
  expect(command('echo $EVMSG', { message: 'a\n$(b)\t$EVID' })).toMatchObject({
    text: 'echo ?AJS2_EVMSG?',
    macros: { AJS2_EVMSG: 'a $(b)\t$EVID' },
  });
});

it('refuses a command of more than 4,096 bytes', () => {
  expect(() => command('echo $EVMSG', { message: 'あ'.repeat(2046) })).toThrow('has 4097 bytes');
});

describe('a webhook', () => {
  const value = '${event:EVMSG:}';
  const action = actionSchema.parse({
    type: 'restapi',
    params: {
      url: `http://127.0.0.1/in/${value}?q=${value}`,
      headers: { 'x-message': value },
      body: { text: value },
    },
  });

  it('takes any value as data', () => {
    const text = fc.oneof(fc.string({ unit: 'binary' }), fc.string({ unit: 'binary-ascii' }));
    fc.assert(
      fc.property(text, (tail) => {
        const message = `m${tail}`;
        const { url, headers, body } = renderWebhook(action, valuesOf({ message }));
        expect([...new URL(url).searchParams]).toEqual([['q', message]]);
        expect(new URL(url).pathname.split('/').map(decodeURIComponent)).toEqual(['', 'in', message]);
        expect(headers['x-message']).toMatch(/^[ -~]*$/);
        expect(JSON.parse(body)).toEqual({ text: message });
      }),
      { seed: 1 },
    );
  });

  it('does not let a value climb its path', () => {
    expect(() => renderWebhook(action, valuesOf({ message: '..' }))).toThrow('. or ..');
  });
});

it("keeps a mail's subject on one line", () => {
  const params = { to: ['ops@example.com'], subject: '${event:EVMSG:}', body: '${event:EVMSG:}' };
  const mail = renderMail(actionSchema.parse({ type: 'mail', params }), valuesOf({ message: 'a\r\nBcc: b' }));
  expect(mail).toMatchObject({ subject: 'a  Bcc: b', text: 'a\r\nBcc: b' });
});
