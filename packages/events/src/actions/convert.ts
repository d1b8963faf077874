import type { Message } from '@yakan/core-model';
import type { PlacedRule } from './definition-file.ts';
import type { ResponseFile } from './response-schema.ts';
import type { ActionRule, Clause } from './rule.ts';
import { printTemplate } from './template.ts';

export interface Conversion {
  readonly file: ResponseFile;
  /** What JP1's response actions have no place for. */
  readonly losses: readonly { readonly line: number; readonly name: string; readonly message: Message }[];
}

/** Automated actions as response actions. */
export function convertRules(rules: readonly PlacedRule[]): Conversion {
  const actions = rules.flatMap(({ rule }) => {
    const [clause, joined] = rule.clauses;
    // Alone, a part of an AND condition would act when it should not.
    return clause && !joined ? [responseAction(rule, clause)] : [];
  });
  return {
    file: { meta: { version: '1' }, state_watch: rules.some(({ rule }) => rule.watchState), actions },
    losses: rules.flatMap(({ line, rule }) =>
      lossesOf(rule).map((message) => ({ line, name: rule.name, message })),
    ),
  };
}

function responseAction(rule: ActionRule, { conditions, action }: Clause): ResponseFile['actions'][number] {
  return {
    label: rule.name,
    actionGroup: rule.group,
    description: rule.comment,
    actionId: rule.id,
    valid: rule.enabled,
    conditions: conditions.map(({ key, comparison, operands }) => ({
      key,
      ope: comparison,
      val: [...operands],
    })),
    action:
      action?.kind === 'command'
        ? {
            type: 'cmd',
            params: {
              host: action.host && printTemplate(action.host),
              cmd: printTemplate(action.command),
              envFile: action.environmentFile && printTemplate(action.environmentFile),
            },
          }
        : undefined,
  };
}

function lossesOf({ clauses: [clause, joined], suppressSeconds }: ActionRule): Message[] {
  if (joined) {
    return [
      {
        en: 'left out, because an AND condition (prm &) cannot carry over',
        ja: 'AND 条件（prm &）は移行できないため、このアクションは出力しません',
      },
    ];
  }
  const { action, delaySeconds } = clause ?? {};
  return [
    suppressSeconds && {
      en: `the suppression time (det) cannot carry over; for Yakan alone, add "suppressSeconds": ${suppressSeconds}`,
      ja: `抑止時間（det）は移行できません。Yakan では "suppressSeconds": ${suppressSeconds} を追加すると指定できます`,
    },
    delaySeconds && {
      en: `delay monitoring (ret) cannot carry over; for Yakan alone, add "delaySeconds": ${delaySeconds}`,
      ja: `遅延監視（ret）は移行できません。Yakan では "delaySeconds": ${delaySeconds} を追加すると指定できます`,
    },
    action?.kind === 'command' &&
      action.user && {
        en: 'the user (usr) cannot carry over; the command will run for whoever loads the file',
        ja: '実行ユーザー（usr）は移行できません。コマンドはファイルを読み込んだユーザーで実行されます',
      },
  ].filter((loss) => typeof loss === 'object');
}
