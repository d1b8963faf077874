import type { Message } from '@yakan/core-model';
import { isAttributeKey } from '../attributes.ts';
import { conditionWords } from '../condition-words.ts';
import { COMPARISONS, type EventCondition } from '../matcher.ts';
import { checkCondition } from './check-conditions.ts';
import { type Block, readBlocks } from './definition-blocks.ts';
import type { Faults, Statement } from './faults.ts';
import { isInLineFormat, readLineFormat } from './line-format.ts';
import { type ActionRule, type Clause, LONGEST_DELAY_SECONDS, LONGEST_SUPPRESSION_SECONDS } from './rule.ts';
import { classicTemplate, type Template } from './template.ts';

export interface PlacedRule {
  readonly line: number;
  readonly rule: ActionRule;
}

/** Reads an automated action definition file (`actdef.conf`) of any version. */
export function parseDefinitionFile(text: string, faults: Faults): PlacedRule[] {
  const rules: { line: number; rule: Omit<ActionRule, 'watchState'> }[] = [];
  let watchState = false;
  for (const block of (isInLineFormat(text) ? readLineFormat : readBlocks)(text, faults)) {
    const reader = new BlockReader(block, faults);
    const last = rules.at(-1);
    if (block.kind === 'cmn') watchState = reader.flag('sta') ?? false;
    else if (reader.text('prm') !== '&') rules.push({ line: block.line, rule: reader.rule() });
    else if (last) {
      const clauses = [...last.rule.clauses, reader.joinedClause()];
      rules[rules.length - 1] = { ...last, rule: { ...last.rule, clauses } };
    } else reader.fault('prm', { en: '& needs an action before it', ja: '& の前にアクションが必要です' });
  }
  return rules.map(({ line, rule }) => ({ line, rule: { ...rule, watchState } }));
}

class BlockReader {
  constructor(
    private readonly block: Block,
    private readonly faults: Faults,
  ) {}

  rule(): Omit<ActionRule, 'watchState'> {
    const { name } = this.block;
    if (!/^\P{Cc}+$/u.test(name)) {
      this.fault('act', {
        en: 'the action needs a name, without control characters',
        ja: '制御文字を含まないアクション名を指定してください',
      });
    }
    return {
      name,
      id: this.text('aid'),
      comment: this.text('cmt'),
      group: this.number('prm', 0, 9) ?? 0,
      enabled: this.flag('valid') ?? true,
      clauses: [this.clause()],
      suppressSeconds: this.number('det', 1, LONGEST_SUPPRESSION_SECONDS),
    };
  }

  joinedClause(): Clause {
    const belongsToFirst = {
      en: 'belongs to the first action of an AND condition',
      ja: 'AND 条件では先頭のアクションに指定してください',
    };
    if (this.text('det') !== undefined) this.fault('det', belongsToFirst);
    if (this.flag('valid') === false) this.fault('valid', belongsToFirst);
    return this.clause();
  }

  text(key: string): string | undefined {
    return this.block.parameters.get(key)?.text || undefined;
  }

  flag(key: string): boolean | undefined {
    const text = this.text(key)?.toLowerCase();
    if (text !== undefined && text !== 'true' && text !== 'false')
      this.fault(key, { en: 'must be true or false', ja: 'true か false を指定してください' });
    return text === undefined ? undefined : text === 'true';
  }

  fault(key: string, { en, ja }: Message): void {
    this.faults.add(this.lineOf(key), { en: `${key}: ${en}`, ja: `${key}: ${ja}` });
  }

  private clause(): Clause {
    if (this.block.parameters.has('rul')) {
      this.fault('rul', {
        en: 'Yakan has no JP1/IM - Rule Operation; give a cmd, or remove this action',
        ja: 'Yakan には JP1/IM - Rule Operation がありません。cmd を指定するか、このアクションを削除してください',
      });
    }
    if (/(^|[^\\])(\\\\)*\\$/.test(this.text('cmd') ?? ''))
      this.fault('cmd', { en: 'must not end with a backslash', ja: '末尾に \\ は指定できません' });
    const command = this.template('cmd');
    return {
      conditions: [
        ...this.eventId(),
        ...this.block.conditions.flatMap((statement, index) => this.condition(statement, index)),
      ],
      action: command && {
        kind: 'command',
        command,
        host: this.template('hst'),
        user: this.template('usr'),
        environmentFile: this.template('var'),
      },
      delaySeconds: this.number('ret', 1, LONGEST_DELAY_SECONDS),
    };
  }

  private eventId(): EventCondition[] {
    const text = this.text('eid');
    if (text === '*') return [];
    const [, basic, extended] = /^([\da-f]{1,8})(?::([\da-f]{1,8}))?$/i.exec(text ?? '') ?? [];
    if (basic === undefined) {
      this.fault('eid', {
        en: 'give an event ID in hexadecimal, such as 4107 or 4107:0, or * for all',
        ja: '16 進数のイベント ID（例: 4107、4107:0）か、すべてを表す * を指定してください',
      });
      return [];
    }
    const id: EventCondition = { key: 'B.ID', comparison: 'IN', operands: [basic] };
    return extended === undefined ? [id] : [id, { key: 'B.IDEXT', comparison: 'IN', operands: [extended] }];
  }

  private condition({ line, text }: Statement, index: number): EventCondition[] {
    const [key = '', word, ...written] = conditionWords(text);
    const comparison = COMPARISONS.find((each) => each === word);
    if (!isAttributeKey(key) || !comparison || written.length === 0) {
      this.faults.add(
        line,
        isAttributeKey(key)
          ? {
              en: `${key} must be followed by one of ${COMPARISONS.join(', ')}, and then its operands`,
              ja: `${key} の後に ${COMPARISONS.join('、')} のいずれかとオペランドを指定してください`,
            }
          : { en: `${key} is not an attribute of events`, ja: `${key} はイベントの属性名ではありません` },
      );
      return [];
    }
    const operands = written.map((operand) => operand.replace(/%(20|09|0a|0d|25)/gi, decodeURIComponent));
    if (comparison === 'REGEX' && operands.length > 1) {
      this.faults.add(line, {
        en: 'REGEX takes one operand; write a space as %20',
        ja: 'REGEX のオペランドは 1 つだけです。空白は %20 と記述してください',
      });
    }
    checkCondition({ key, comparison, operands }, index, line, this.faults);
    return [{ key, comparison, operands }];
  }

  private template(key: string): Template | undefined {
    const text = this.text(key);
    return text === undefined ? undefined : classicTemplate(text);
  }

  private number(key: string, least: number, most: number): number | undefined {
    const text = this.text(key);
    if (text === undefined) return undefined;
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    this.fault(key, { en: `must be from ${least} to ${most}`, ja: `${least}〜${most} を指定してください` });
    return undefined;
  }

  private lineOf(key: string): number {
    return (this.block.parameters.get(key) ?? this.block).line;
  }
}
