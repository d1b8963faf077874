import { YakanError } from '@yakan/core-model';
import {
  type ClassicCommand,
  type OperandDeclaration,
  type OptionDeclaration,
  spelling,
} from './declaration.ts';
import { checkOptionRules } from './option-rules.ts';
import { type GivenOption, splitWords } from './split-words.ts';

export interface Arguments {
  readonly options: Readonly<Record<string, unknown>>;
  readonly operands: readonly string[];
}

export const OPERAND_COUNTS: Record<OperandDeclaration['count'], { min: number; max: number }> = {
  one: { min: 1, max: 1 },
  'at-most-one': { min: 0, max: 1 },
  'one-or-more': { min: 1, max: Infinity },
  any: { min: 0, max: Infinity },
};

/** Reads a command line against a declaration, or throws the first thing that is wrong with it. */
export function parseArguments(command: ClassicCommand, words: readonly string[]): Arguments | 'help' {
  const line = splitWords(command.options, words, command.optionsAnywhere);
  if (line.kind === 'help') return 'help';
  const values = Object.entries(command.options).map(([name, option]) => {
    const uses = line.given.filter((given) => given.name === name);
    return [name, valueOf(spelling(command.options, name), option, uses)] as const;
  });
  checkOptionRules(command, new Set(line.given.map(({ name }) => name)));
  checkOperandCount(command.operands, line.operands);
  return { options: Object.fromEntries(values), operands: line.operands };
}

function valueOf(spelled: string, { value, repeatable }: OptionDeclaration, uses: GivenOption[]): unknown {
  if (!value) return uses.length > 0;
  const limit = repeatable ?? 1;
  if (uses.length > limit) {
    throw new YakanError('bad-argument', {
      en: `The option ${spelled} can be given ${limit === 1 ? 'only once' : `at most ${limit} times`}.`,
      ja: `オプション ${spelled} を指定できるのは ${limit} 回までです。`,
    });
  }
  const values = uses.map(({ text = '' }) => {
    const parsed = value.parse(text);
    if (parsed !== undefined) return parsed;
    throw new YakanError(
      'bad-argument',
      {
        en: `"${text}" is not a value of ${spelled}.`,
        ja: `オプション ${spelled} の値 "${text}" が正しくありません。`,
      },
      {
        en: `${spelled} ${value.name} takes ${value.expected.en}.`,
        ja: `${spelled} ${value.name} に指定できる値: ${value.expected.ja}`,
      },
    );
  });
  return repeatable === undefined ? values[0] : values;
}

function checkOperandCount(declared: OperandDeclaration | undefined, operands: readonly string[]): void {
  const { min, max } = declared ? OPERAND_COUNTS[declared.count] : { min: 0, max: 0 };
  const extra = operands[max];
  if (extra !== undefined) {
    throw new YakanError('bad-argument', {
      en: `Unexpected operand: ${extra}`,
      ja: `余分な引数があります: ${extra}`,
    });
  }
  if (declared && operands.length < min) {
    throw new YakanError('bad-argument', {
      en: `The ${declared.name} operand is missing.`,
      ja: `引数 ${declared.name} を指定してください。`,
    });
  }
}
