import { EVERY_GROUP, type Grant, type Level, LEVELS, type Message, YakanError } from '@yakan/core-model';

export type UnitRight = 'view' | 'edit' | 'operate' | 'administer';
export type Right = UnitRight | 'jpq-use' | 'jpq-operate' | 'jpq-administer';

const RIGHTS_OF: Readonly<Record<Level, readonly Right[]>> = {
  JP1_AJS_Admin: ['view', 'edit', 'operate', 'administer'],
  JP1_AJS_Manager: ['view', 'edit', 'operate'],
  JP1_AJS_Editor: ['view', 'edit'],
  JP1_AJS_Operator: ['view', 'operate'],
  JP1_AJS_Guest: ['view'],
  JP1_JPQ_Admin: ['jpq-use', 'jpq-operate', 'jpq-administer'],
  JP1_JPQ_Operator: ['jpq-use', 'jpq-operate'],
  JP1_JPQ_User: ['jpq-use'],
};

/** The resource group of a unit that names none. A right on any group reaches it. */
export const NO_GROUP = '';

/** What one JP1 user may do. Without `grants` it is the service owner, who may do everything. */
export class Rights {
  constructor(
    readonly user: string,
    readonly grants?: readonly Grant[],
  ) {}

  get areUnlimited(): boolean {
    return this.grants === undefined;
  }

  holds(right: Right, on: string): boolean {
    return (
      this.grants?.some(
        ({ level, group }) =>
          RIGHTS_OF[level].includes(right) && (on === NO_GROUP || group === on || group === EVERY_GROUP),
      ) ?? true
    );
  }

  /** `subject` is the unit or operation that asks for the right. */
  require(right: Right, on: string, subject: string): void {
    if (!this.holds(right, on)) throw this.refusal(right, on, subject);
  }

  refusal(right: Right, on: string, subject: string): YakanError {
    const levels = LEVELS.filter((level) => RIGHTS_OF[level].includes(right)).join(', ');
    const where = groupWords(on);
    return notPermitted(
      {
        en: `The user ${this.user} is not permitted: ${subject} needs one of ${levels} on ${where.en}.`,
        ja: `ユーザー ${this.user} には権限がありません。${subject} には、${where.ja}に対する ${levels} のどれかが必要です。`,
      },
      {
        en: 'An administrator gives levels with `yakan user grant`.',
        ja: '権限レベルは管理者が `yakan user grant` で付与します。',
      },
    );
  }
}

export function notPermitted(text: Message, hint?: Message): YakanError {
  return new YakanError('not-permitted', text, hint);
}

function groupWords(group: string): Message {
  if (group === NO_GROUP) return { en: 'some resource group', ja: 'いずれかの JP1 資源グループ' };
  if (group === EVERY_GROUP) return { en: 'every resource group', ja: 'すべての JP1 資源グループ' };
  return { en: `the resource group ${group}`, ja: `JP1 資源グループ ${group} ` };
}
