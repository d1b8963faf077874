import { isJob, type Message, type Unit, type UnitKind, unitType } from '@yakan/core-model';
import { excerpt } from '../diagnostic.ts';
import { CONTAINERS, JOBNETS } from '../keys/kind-sets.ts';
import { DEFINITION_LIMITS } from '../limits.ts';
import type { UnitCheck } from './unit-check.ts';

const START_CONDITION_NAME = '.CONDITION';
const ONLY_IN_GROUPS: readonly UnitKind[] = ['job-group', 'manager-group', 'manager-jobnet'];

/** An unknown type may be a custom event job. */
export function mayBeEventJob({ kind, type }: Unit): boolean {
  return kind === 'unknown' || unitType(type)?.family === 'event-job';
}

/** Whether the unit may stand where it does. */
export function checkPlacement({ unit, ancestors, report }: UnitCheck): void {
  const name = excerpt(unit.name);
  const rule = brokenRule(unit, ancestors);
  if (rule) {
    report({
      code: 'bad-containment',
      message: {
        en: `${name} cannot be here: ${rule.en}.`,
        ja: `${name} はここに定義できません。${rule.ja}。`,
      },
    });
  } else if (ancestors.at(-1) === 'job-group' && (isJob(unit) || unit.kind === 'connector')) {
    report({
      code: 'never-runs',
      message: {
        en: `${name} is directly under a job group, where it never runs.`,
        ja: `${name} はジョブグループの直下にあるため、実行されません。`,
      },
      hint: { en: 'Put it in a jobnet.', ja: 'ジョブネットの中に定義してください。' },
    });
  }

  const { levels } = DEFINITION_LIMITS;
  if (ancestors.length === levels + 1 && CONTAINERS.includes(unit.kind)) {
    report({
      code: 'too-deep',
      message: {
        en: `${name} is nested more than ${levels} levels deep.`,
        ja: `${name} の階層が上限の ${levels} を超えています。`,
      },
    });
  }
}

function brokenRule(unit: Unit, ancestors: readonly UnitKind[]): Message | undefined {
  const parent = ancestors.at(-1) ?? 'job-group';
  if (!CONTAINERS.includes(parent)) {
    return {
      en: 'only job groups, jobnets and start conditions hold other units',
      ja: '配下にユニットを持てるのは、ジョブグループ、ジョブネット、起動条件だけです',
    };
  }
  if (parent === 'start-condition' && (unit.recovery || !mayBeEventJob(unit))) {
    return {
      en: 'a start condition holds only event jobs that are not recovery jobs',
      ja: '起動条件に定義できるのは、リカバリーではないイベントジョブだけです',
    };
  }
  if (parent !== 'job-group' && ONLY_IN_GROUPS.includes(unit.kind)) {
    return {
      en: 'a jobnet holds no job group or manager unit',
      ja: 'ジョブネットの中にジョブグループやマネージャーユニットは定義できません',
    };
  }
  const inRootJobnet = JOBNETS.includes(parent) && ancestors.at(-2) === 'job-group';
  if (unit.kind === 'start-condition' && (!inRootJobnet || unit.name !== START_CONDITION_NAME)) {
    return {
      en: `a start condition is named ${START_CONDITION_NAME} and stands directly in a root jobnet`,
      ja: `起動条件は ${START_CONDITION_NAME} という名前でルートジョブネットの直下に定義します`,
    };
  }
  if (unit.kind === 'host-link' && ancestors.includes('remote-jobnet')) {
    return {
      en: 'a remote jobnet holds no host-link jobnet',
      ja: 'リモートジョブネットの中にホストリンクジョブネットは定義できません',
    };
  }
  return undefined;
}
