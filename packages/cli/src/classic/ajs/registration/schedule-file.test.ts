import type { ListedRunJson } from '@yakan/server';
import { parseScheduleFile, scheduleLines } from './schedule-file.ts';

const parse = (text: string) => parseScheduleFile({ file: 'plan.txt', text });
const may = (time: string) => ({ date: '2027-05-01', time });

const RUN: ListedRunJson = {
  name: '夜間#1',
  start: may('25:30'),
  hold: true,
  endDeadline: may('30:00'),
  units: [
    { kind: 'jobnet', name: 'sub', start: may('26:00'), hold: false, startDeadline: may('26:10') },
    { kind: 'job', name: 'sub/load', hold: true },
    { kind: 'jobnet', name: 'monthly', start: 'none' },
    { kind: 'job', name: 'mail', start: 'none' },
  ],
};
const TEXT = `PLAN=夜間#1,202705012530,h,,202705013000;
{
\tPLAN=sub,202705012600,n,202705012610;
\t{
\t\tJOB=load,h;
\t}
\tPLAN=monthly;
\tJOB=mail,,c;
}`;

describe('the schedule information file', () => {
  it('is written and read back', () => {
    expect(scheduleLines(RUN).join('\n')).toBe(TEXT);
    expect(parse(TEXT)).toEqual([RUN]);
  });

  it('may have comments, CRLF, blanks and empty fields', () => {
    const text = `/* May;\n { */\n\u3000${TEXT.replaceAll(',', ' , ')}\n\nPLAN=net,,,,,,;`.replaceAll(
      '\n',
      '\r\n',
    );
    expect(parse(text)).toEqual([RUN, { name: 'net', units: [] }]);
  });

  it.each([
    ['PLAN=net,202702300800;', '1: "202702300800"'],
    ['PLAN=net,202705014800;', '1: "202705014800"'],
    ['/* a\nb */\nPLAN=net,202705010800,y;', '3: "y"'],
    ['PLAN=net,202705010800,,,,5;', '1: "5"'],
    ['PLAN=net,202705010800;\n{\nJOB=a;\n{\n}\n}', '4: "{"'],
    ['PLAN=net,202705010800;\n{', '2: This { is never closed'],
    ['PLAN=net,202705010800;\n}', '2: "}"'],
    ['PLAN=net,202705010800;\n/* open', '2: "/* open"'],
    ['JOB=a,h;', '1: A job must be inside'],
  ])('names the line that is wrong in %j', (text, message) => {
    expect(() => parse(text)).toThrow(`plan.txt:${message}`);
  });

  it('refuses a record that was cut short, which would otherwise mean "now"', () => {
    expect(() => parse('PLAN=net,202705010800;\nPLAN=net')).toThrow('plan.txt:2:');
  });

  it('must list a run', () => {
    expect(() => parse('/* nothing */')).toThrow('lists no run');
  });
});
