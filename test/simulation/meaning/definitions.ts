import { type JobGroup, type Jobnet, rootGroup, type Unit } from '../../../packages/core-model/src/index.ts';
import { parseDefinition } from '../../../packages/definition-parser/src/index.ts';
import { type Blueprint, dateText, FIRST_DAY, GROUP, type Part, type Root, timeText } from './blueprint.ts';

const TYPES = { job: 'j', jobnet: 'n', judgment: 'jdj', connector: 'nc' };
const slashed = (day: number): string => dateText(day).replaceAll('-', '/');

/** The keys that a reader of the story needs. */
function keysOf(part: Part | Root): string[] {
  const { wait, target } = part;
  const keys = [
    part.runsEveryOtherDay && `sd=${slashed(FIRST_DAY)}; cy=(2,d); sh=no; ln=1`,
    part.isHeld && 'ha=y',
    part.isRetried && 'abr=y; rec=1',
    target && `ncr=${target}`,
    ...(wait?.targets.map((each) => `eun=${each}`) ?? []),
    wait?.needsAll === false && 'mm=or',
    wait?.startsWithoutRun && 'nmg=y',
  ];
  if ('rule' in part) {
    const { rule, condition, connector } = part;
    keys.push(
      `sd=${slashed(rule.firstDay)}; st=${timeText(rule.minutes)}; cy=(${rule.everyDays},d); sh=${rule.onClosedDay}`,
      condition && `wc=${condition.files}; wt=${condition.minutes}`,
      connector && `ncl=y; ncn=${connector.path}; ncs=${connector.isSynchronous ? 'y' : 'n'}`,
      ...part.keys,
    );
  }
  return keys.filter(Boolean);
}

function textOf(part: Part | Root): string {
  const keys = [
    `ty=${part.isRecovery ? 'r' : ''}${TYPES[part.kind]}`,
    ...keysOf(part),
    ...(part.kind === 'job' ? [`te="${part.firstName ?? part.name}"; wth=0; tho=4`] : []),
    ...(part.kind === 'judgment' ? ['ej=eq; ejc=0'] : []),
    ...part.children.flatMap(({ name, after, isDependent }) =>
      after.map((from) => `ar=(f=${from},t=${name},${isDependent ? 'con' : 'seq'})`),
    ),
  ];
  const condition =
    'condition' in part && part.condition
      ? 'unit=.CONDITION,,,;{ty=rc;unit=file,,,;{ty=flwj;flwf="/in";}}'
      : '';
  return `unit=${part.name},,,;{${keys.join(';')};${condition}${part.children.map(textOf).join('')}}`;
}

/** One line, as in `A(sd=...) { j1, net2 after j1 { j3 } }`. */
export function outline(part: Part): string {
  const keys = keysOf(part).join('; ');
  const after =
    part.after.length > 0 ? ` ${part.isDependent ? 'depends on' : 'after'} ${part.after.join('+')}` : '';
  const children = part.children.length > 0 ? ` { ${part.children.map(outline).join(', ')} }` : '';
  return `${part.name}${part.isInUtc ? ' in UTC' : ''}${keys && `(${keys})`}${after}${children}`;
}

function parse(text: string): Unit {
  const { units, diagnostics } = parseDefinition(text, { file: 'simulation.def' });
  const error = diagnostics.find(({ severity }) => severity === 'error');
  if (error) throw new Error(`${error.message.en} in ${text}`);
  return units[0];
}

const jobnets = new WeakMap<Root, Record<number, Jobnet>>();
const groups = new Map<string, Unit>();

/** As in production, a root jobnet that an edit leaves alone stays the same object. */
export function definitionsOf({ roots, closedDays }: Blueprint, keptGenerations: number): JobGroup {
  const children = roots.map((root) => {
    if (!jobnets.has(root)) jobnets.set(root, { 1: parse(textOf(root)) as Jobnet });
    const byKept = jobnets.get(root);
    return (byKept[keptGenerations] ??= { ...byKept[1], keptGenerations });
  });
  const text = `unit=${GROUP.slice(1)},,,;{ty=g;${closedDays.map((day) => `cl=${slashed(day)};`).join('')}}`;
  if (!groups.has(text)) groups.set(text, parse(text));
  return rootGroup([{ ...groups.get(text), children } as JobGroup]);
}
