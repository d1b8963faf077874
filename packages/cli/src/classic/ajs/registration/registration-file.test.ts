import type { SavedRegistration } from '@yakan/server';
import { parseRegistrationFile, registrationLines } from './registration-file.ts';

const parse = (text: string) => parseRegistrationFile({ file: 'saved.txt', text });

describe('the registration file', () => {
  it('gives back what was saved, whatever the macros hold', () => {
    const start = { date: '2027-05-01', time: '25:00' };
    const occurrence = {
      executionDate: '2027-04-30',
      rule: 2,
      at: '2027-04-30T20:00:00.000+09:00',
      origin: '24327 open day 3',
    };
    const saved: SavedRegistration[] = [
      {
        unit: '/経理/net#1',
        timing: { kind: 'planned', runs: [{ name: 'net#1', start, units: [], occurrence }] },
        settled: [{ ...occurrence, origin: undefined, fate: 'cancelled' }],
        macros: { AJS2A: ' "a": b\r\n}\n# \\ ', AJS2EMPTY: '' },
        skipIfMissed: true,
        zone: 'Asia/Tokyo',
        registeredOn: '2027-05-03',
        plannedUntil: '2027-05-10T08:00:00.000+09:00',
      },
      { unit: '/count', timing: { kind: 'fixed', futureGenerations: 3 }, macros: {}, skipIfMissed: false },
      {
        unit: '/net',
        timing: {
          kind: 'listed',
          runs: [{ name: 'net', start, units: [{ kind: 'job', name: 'a', hold: true }] }],
        },
        macros: {},
        skipIfMissed: false,
      },
    ];
    expect(parse(['# a comment', ...saved.flatMap(registrationLines)].join('\r\n'))).toEqual(saved);
  });

  it.each([
    ['{\nUNIT=/a\nMETHOD=planned', '1: This { is never closed'],
    ['{\nUNIT=/a\nUNIT=/b\n}', '3: UNIT is given twice'],
    ['{\nUNIT=/a\nOTHER=1\n}', '3: "OTHER=1"'],
    ['{\nUNIT=a\nMETHOD=planned\n}', '2: "UNIT=a"'],
    ['{\nUNIT=/a\n}', '1: This group needs'],
    ['{\nUNIT=/a\nMETHOD=fixed\n}', '1: METHOD=fixed needs'],
    ['{\nUNIT=/a\nMETHOD=planned\nMACRO=AJS2A:bare\n}', '4: "MACRO'],
    ['{\nUNIT=/a\nMETHOD=fixed\nPLAN=a,2027;\n}', '4: "2027"'],
    ['{\nUNIT=/a\nMETHOD=planned\nSETTLED=ran,2027-05-01\n}', '4: "SETTLED'],
    ['{\nUNIT=/a\nMETHOD=planned\nOCCURRENCE=2027-05-01,1,2027-05-01T20:00:00Z\n}', '4: "OCCURRENCE'],
    ['UNIT=/a', '1: "UNIT=/a"'],
  ])('names the line that is wrong in %j', (text, message) => {
    expect(() => parse(text)).toThrow(`saved.txt:${message}`);
  });
});
