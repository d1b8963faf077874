import { childrenOf, type Unit } from '@yakan/core-model';
import { unit } from '../../../test/support/definitions.ts';
import { parseDefinition, type ReadOptions } from './parse-definition.ts';

export { job, withElements as unit } from '../../../test/support/definitions.ts';

export function parse(text: string, options: ReadOptions = {}) {
  return parseDefinition(text, { file: 'test.def', ...options });
}

export function codes(text: string, options: ReadOptions = {}): string[] {
  return parse(text, options).diagnostics.map(({ code }) => code);
}

export function errorCodes(text: string): string[] {
  return parse(text).diagnostics.flatMap(({ severity, code }) => (severity === 'error' ? [code] : []));
}

/** The first unit of a definition that has no errors. */
export function valid(text: string): Unit {
  const { units, diagnostics } = parse(text);
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  return units[0]!;
}

/** A unit of this type inside a jobnet. */
export function inJobnet(type: string, parameters: string): Unit {
  return childrenOf(valid(unit('net', 'n', '', unit('x', type, parameters))))[0]!;
}

export const NIGHTLY = `/* 夜間バッチ */
unit=売上,,jp1admin,;
{
\tty=g;
\tcm="①髙ソ表ボマ #"日次#" ##1";
\tel=日次,n,+0+0;
\tcl=su;
\tunit=日次,,jp1admin,;
\t{
\t\tty=n;
\t\tsz=10×8;
\t\tel=抽出,j,+80 +48;
\t\tel=集計表,j,+240+48;
\t\tar=(f=抽出,t=集計表,seq);
\t\tsd=1,2027/05/*1;
\t\tcy=1,(1,m);
\t\tunit=抽出,,jp1admin,;
\t\t{
\t\t\tty=j;
\t\t\tte="cat /in/*.csv; { echo 能; }
echo */ done";
\t\t}
\t\tunit=集計表,,jp1admin,;
\t\t{
\t\t\tty=j;
\t\t\tsc="/opt/batch/total.sh";
\t\t}
\t}
}
`;
