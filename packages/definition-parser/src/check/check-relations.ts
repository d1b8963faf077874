import { findCycle, type Message, type Relation, type Unit } from '@yakan/core-model';
import { type DiagnosticCode, excerpt, type Fault } from '../diagnostic.ts';
import { JOBNET_KEYS } from '../keys/container-keys.ts';
import { mayBeEventJob } from './check-placement.ts';
import type { UnitCheck } from './unit-check.ts';

/** Each search for a loop reads every relation, so their number is bounded. */
const CYCLES_REPORTED = 20;

// prettier-ignore
const REFUSALS = {
  self: ['relation-to-self', { en: 'a unit cannot follow itself', ja: '先行と後続が同じユニットです' }],
  reversed: ['relation-cycle', { en: 'the reverse relation exists, so they form a loop', ja: '逆向きの関連があり、ループになります' }],
  bothKinds: ['bad-conditional-relation', { en: 'it is given as both seq and con', ja: 'seq と con の両方で定義されています' }],
  condition: ['bad-relation', { en: 'a start condition has no relations', ja: '起動条件には関連を定義できません' }],
  recovery: ['relation-after-recovery', { en: 'only a recovery unit may follow a recovery unit', ja: 'リカバリーユニットの後続にできるのはリカバリーユニットだけです' }],
  notJudgment: ['bad-conditional-relation', { en: 'con starts only at a judgment job', ja: 'con の先行にできるのは判定ジョブだけです' }],
  notPair: ['bad-conditional-relation', { en: 'con pairs one judgment job with one dependent unit', ja: '判定ジョブと従属ユニットは 1 対 1 で接続します' }],
  secondPredecessor: ['bad-judgment-predecessor', { en: 'a judgment job has at most one predecessor', ja: '判定ジョブの先行ユニットは 1 つだけです' }],
  notEvent: ['bad-or-predecessor', { en: 'only event jobs may precede an OR job', ja: 'OR ジョブの先行にできるのはイベントジョブだけです' }],
} as const satisfies Record<string, readonly [DiagnosticCode, Message]>;

type Refusal = keyof typeof REFUSALS;
type PlacedRelation = Relation & { readonly index: number };

/** The relations accepted so far, against which the next is judged. */
class Flow {
  readonly relations = new Map<string, PlacedRelation>();
  readonly judgmentsWithDependent = new Set<string>();
  private readonly dependents = new Set<string>();
  private readonly followers = new Set<string>();

  between(from: string, to: string): PlacedRelation | undefined {
    return this.relations.get(`${from}/${to}`);
  }

  add(relation: PlacedRelation): void {
    this.relations.set(`${relation.from}/${relation.to}`, relation);
    this.followers.add(relation.to);
    if (relation.kind !== 'conditional') return;
    this.judgmentsWithDependent.add(relation.from);
    this.dependents.add(relation.to);
  }

  refusal(from: Unit, to: Unit, kind: Relation['kind']): Refusal | undefined {
    if (from === to) return 'self';
    if (this.between(from.name, to.name)) return 'bothKinds';
    if (this.between(to.name, from.name)) return 'reversed';
    if (from.kind === 'start-condition' || to.kind === 'start-condition') return 'condition';
    if (from.recovery && !to.recovery && to.kind !== 'unknown') return 'recovery';
    if (kind === 'conditional') {
      if (from.kind !== 'judgment-job') return 'notJudgment';
      if (this.judgmentsWithDependent.has(from.name) || this.dependents.has(to.name)) return 'notPair';
    }
    if (to.kind === 'judgment-job' && this.followers.has(to.name)) return 'secondPredecessor';
    return to.kind === 'or-job' && !mayBeEventJob(from) ? 'notEvent' : undefined;
  }
}

export function checkRelations({ values, children, report }: UnitCheck): void {
  const byName = new Map(children.map((child) => [child.name, child]));
  const flow = new Flow();
  for (const { value: relation, index } of values.entries(JOBNET_KEYS.ar)) {
    const [from, to] = [byName.get(relation.from), byName.get(relation.to)];
    if (!from || !to) {
      const missing = [relation.from, relation.to].filter((name) => !byName.has(name));
      for (const name of new Set(missing)) report(missingUnit(name), index);
    } else if (flow.between(from.name, to.name)?.kind === relation.kind) {
      report(duplicate(relation), index);
    } else {
      const refusal = flow.refusal(from, to, relation.kind);
      if (refusal) report(refused(relation, refusal), index);
      else flow.add({ ...relation, index });
    }
  }

  let remaining = [...flow.relations.values()];
  for (let found = 0; found < CYCLES_REPORTED; found++) {
    const cycle = findCycle(remaining);
    if (!cycle) break;
    // The line written last is the likeliest mistake.
    const lines = cycle.map((name, step) => flow.between(name, cycle[step + 1] ?? '')?.index ?? 0);
    report(
      loop(cycle),
      lines.reduce((a, b) => Math.max(a, b)),
    );
    const members = new Set(cycle);
    remaining = remaining.filter(({ from, to }) => !members.has(from) || !members.has(to));
  }

  for (const { kind, name } of children) {
    if (kind === 'judgment-job' && !flow.judgmentsWithDependent.has(name)) report(noDependent(name));
  }
}

function arrow({ from, to }: Relation): string {
  return `${excerpt(from)} -> ${excerpt(to)}`;
}

function refused(relation: Relation, refusal: Refusal): Fault {
  const [code, reason] = REFUSALS[refusal];
  return {
    code,
    message: {
      en: `The relation ${arrow(relation)} is not allowed: ${reason.en}.`,
      ja: `関連 ${arrow(relation)} は定義できません。${reason.ja}。`,
    },
  };
}

function duplicate(relation: Relation): Fault {
  return {
    code: 'duplicate-relation',
    message: {
      en: `The relation ${arrow(relation)} is given more than once.`,
      ja: `関連 ${arrow(relation)} が重複しています。`,
    },
  };
}

function missingUnit(name: string): Fault {
  return {
    code: 'relation-missing-unit',
    message: {
      en: `The relation names ${excerpt(name)}, which is not in this jobnet.`,
      ja: `関連に指定された ${excerpt(name)} は、このジョブネットにありません。`,
    },
    hint: {
      en: 'Both ends must be direct children of the jobnet. Names are case-sensitive.',
      ja: '先行と後続には、ジョブネット直下のユニットを指定します。大文字と小文字は区別されます。',
    },
  };
}

function loop(cycle: readonly string[]): Fault {
  const shown = cycle.length > 12 ? [...cycle.slice(0, 6), '...', ...cycle.slice(-3)] : cycle;
  const path = shown.map(excerpt).join(' -> ');
  return {
    code: 'relation-cycle',
    message: { en: `The relations form a loop: ${path}.`, ja: `関連がループしています: ${path}` },
    hint: {
      en: 'None of these units could ever start. Remove one of the relations.',
      ja: 'これらのユニットは開始できません。どれかの関連を削除してください。',
    },
  };
}

function noDependent(name: string): Fault {
  return {
    code: 'incomplete-unit',
    message: {
      en: `The judgment job ${excerpt(name)} has no dependent unit.`,
      ja: `判定ジョブ ${excerpt(name)} に従属ユニットがありません。`,
    },
    hint: {
      en: 'Tie one to it with ar=(f=...,t=...,con);',
      ja: 'ar=(f=...,t=...,con); で接続してください。',
    },
  };
}
