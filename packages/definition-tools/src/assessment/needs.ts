import {
  builtInFiles,
  LOCAL_AGENT,
  macroNames,
  type UnitPath,
  variableNames,
  whyNotRunnable,
} from '@yakan/core-model';
import type { ProcessTask } from '@yakan/protocol/agent/protocol.ts';
import type { Examination, RunDates } from '@yakan/scheduler';

export const NEED_KINDS = [
  'agent',
  'destination',
  'queue',
  'peer',
  'jp1-user',
  'os-user',
  'calendar',
  'script',
  'file',
  'folder',
  'mail',
  'event',
  'macro',
  'variable',
] as const;

export type NeedKind = (typeof NEED_KINDS)[number];

/** Something that the definitions name and the new site has to have. */
export interface Need {
  readonly kind: NeedKind;
  readonly name: string;
  /** The agent, queue or destination that must have it, after `peer:` if it is another manager's. */
  readonly on?: string;
  readonly units: readonly UnitPath[];
}

type Wanted = readonly [kind: NeedKind, name: string | undefined, on?: string];

const DEFAULT_PROFILE = '(default)';

/** Every passing-information job names these, and JP1 itself gives them their values. */
const BUILT_IN_MACRO = /^AJS2SO_/;

export function needsOf(units: readonly Examination[], dates: readonly RunDates[]): Need[] {
  const needs = new Map<string, Need & { units: UnitPath[] }>();
  const add = (path: UnitPath, [kind, name, on]: Wanted): void => {
    if (!name) return;
    const key = JSON.stringify([kind, name, on]);
    const need = needs.get(key) ?? { kind, name, on, units: [] };
    needs.set(key, need);
    if (need.units.at(-1) !== path) need.units.push(path);
  };

  const sent = new Set(units.map(({ unit }) => unit.kind === 'event-sending-job' && unit.eventId));
  const passed = new Set(
    units.flatMap(({ unit, root = '' }) =>
      ('passes' in unit ? unit.passes : 'extractions' in unit ? unit.extractions : []).map(
        ({ macro }) => root + macro,
      ),
    ),
  );
  for (const each of units) {
    const { path, unit, root } = each;
    if (root !== undefined && !whyNotRunnable(unit)) {
      for (const wanted of wantedBy(each)) add(path, wanted);
      if (unit.kind === 'event-reception-job' && !(unit.eventId && sent.has(unit.eventId.basic)))
        add(path, ['event', unit.eventId?.basic.toString(16).toUpperCase().padStart(8, '0') ?? '*']);
      for (const { key, value } of unit.source.parameters) {
        if (key === 'cm' || !value.includes('?AJS2')) continue;
        for (const name of macroNames(value))
          if (!passed.has(root + name) && !BUILT_IN_MACRO.test(name)) add(path, ['macro', name]);
      }
    }
    for (const { key, target } of each.outside) if (key === 'jc') add(path, ['calendar', target]);
  }
  for (const { path, caveats } of dates) for (const { group } of caveats) add(path, ['calendar', group]);

  const compare = (a = '', b = ''): number => Number(a > b) - Number(a < b);
  return [...needs.values()].sort(
    (a, b) =>
      NEED_KINDS.indexOf(a.kind) - NEED_KINDS.indexOf(b.kind) ||
      compare(a.on, b.on) ||
      compare(a.name, b.name),
  );
}

function wantedBy({ unit, work, peer }: Examination): Wanted[] {
  if (unit.kind === 'remote-jobnet') return [['peer', unit.remoteManager]];
  if (!work || work.destination.kind === 'events') return [];
  const { destination, task } = work;
  const name = 'name' in destination ? destination.name : LOCAL_AGENT;
  const on = peer === undefined ? name : `${peer}:${name}`;
  const wanted: Wanted[] = [['jp1-user', 'user' in task ? task.user.name : undefined, on]];
  const addAgent = (agent: string | undefined): void => {
    if (agent !== LOCAL_AGENT) wanted.push(['agent', agent, peer]);
  };
  if (destination.kind === 'queue') wanted.push(['queue', name, peer]);
  else if (destination.kind === 'flexible') wanted.push(['destination', name, peer]);
  addAgent(
    destination.kind === 'flexible' ? destination.relay : destination.kind === 'queue' ? undefined : name,
  );

  if (task.kind === 'process') wanted.push(...wantedByProcess(task, on));
  if (unit.kind === 'mail-reception-job')
    wanted.push(['mail', `IMAP ${unit.profile ?? DEFAULT_PROFILE}`, on]);
  if (unit.kind === 'file-monitoring-job') wanted.push(['folder', folderOf(unit.file), on]);
  if (unit.kind === 'log-monitoring-job') for (const file of unit.files) wanted.push(['file', file, on]);
  const texts = [...wanted.map(([, text]) => text), task.kind === 'process' ? task.command.parameters : ''];
  for (const variable of variableNames(texts.join('\n')))
    if (!variable.startsWith('JP1AJS2_JPQ')) wanted.push(['variable', variable, on]);
  return wanted;
}

function wantedByProcess({ command, builtIn, osUser, transfers = [] }: ProcessTask, on: string): Wanted[] {
  const { script, text = '', workPath } = command;
  const inWorkPath = (name: string | undefined): string | undefined =>
    name && workPath && !/^[/$?]/.test(name) ? `${workPath}/${name}` : name;
  const isBrought =
    script?.startsWith('$JP1AJS2_JPQTEMP') || transfers.some(({ destination }) => destination === script);
  const own = builtIn && builtInFiles(builtIn);
  const inputs = [command.environmentFile, command.stdin, ...(own?.inputs ?? [])];
  const outputs = [command.stdout?.path, command.stderr?.path, ...(own?.outputs ?? [])];
  return [
    ['os-user', osUser, on],
    ['script', isBrought ? undefined : script?.includes('/') ? inWorkPath(script) : script, on],
    // Only what begins a line of the text is surely a program.
    ...Array.from(text.matchAll(/^[ \t]*(?:#![ \t]*)?(\/[^\s;&|<>()]+)/gm), ([, path]): Wanted => [
      'script',
      path,
      on,
    ]),
    ['folder', workPath, on],
    ...outputs.map((path): Wanted => ['folder', folderOf(inWorkPath(path)), on]),
    ...inputs.map((path): Wanted => ['file', inWorkPath(path), on]),
    ...transfers.map(({ source }): Wanted => ['file', source, LOCAL_AGENT]),
    [
      'mail',
      builtIn?.kind === 'mail-sending-job' ? `SMTP ${builtIn.profile ?? DEFAULT_PROFILE}` : undefined,
      on,
    ],
  ];
}

function folderOf(path = ''): string | undefined {
  return path.startsWith('/dev/') ? undefined : path.slice(0, Math.max(0, path.lastIndexOf('/')));
}
