import type { Message } from '@yakan/core-model';
import { excerpt, type Fault } from '../diagnostic.ts';
import { DEFINITION_LIMITS } from '../limits.ts';

export function unexpectedText(text: string): Fault {
  return {
    code: 'unexpected-text',
    message: {
      en: `"${excerpt(text)}" is not a statement.`,
      ja: `「${excerpt(text)}」は定義文として解釈できません。`,
    },
    hint: {
      en: 'A statement is key=value; in half-width characters, and a comment is /* text */.',
      ja: '定義文は半角で key=value; と、コメントは /* ... */ と記述します。',
    },
  };
}

export function outsideUnit(key: string): Fault {
  return {
    code: 'unexpected-text',
    message: {
      en: `The parameter ${excerpt(key)} is outside any unit.`,
      ja: `パラメーター ${excerpt(key)} がユニットの外にあります。`,
    },
    hint: { en: 'Look for an extra } above it.', ja: '手前に余分な } がないか確認してください。' },
  };
}

export function strayBrace(brace: string): Fault {
  return {
    code: 'unexpected-text',
    message: {
      en: `This ${brace} belongs to no unit.`,
      ja: `この ${brace} に対応するユニットがありません。`,
    },
    hint: { en: 'A unit is written unit=NAME; { ... }.', ja: 'ユニットは unit=名前; { ... } と記述します。' },
  };
}

export function missingBrace(brace: '{' | '}', name: string): Fault {
  return {
    code: 'missing-brace',
    message: {
      en: `The unit ${excerpt(name)} lacks its ${brace}.`,
      ja: `ユニット ${excerpt(name)} に ${brace} がありません。`,
    },
    hint: {
      en: "Enclose a unit's parameters and children in { and }.",
      ja: 'ユニットのパラメーターと配下のユニットは { と } で囲んでください。',
    },
  };
}

export function missingSemicolon(key: string): Fault {
  return {
    code: 'missing-semicolon',
    message: {
      en: `The ${excerpt(key)} statement does not end with a semicolon.`,
      ja: `${excerpt(key)} の末尾にセミコロンがありません。`,
    },
    hint: { en: 'Add ; after the value.', ja: '値の後ろに ; を追加してください。' },
  };
}

export const UNCLOSED_QUOTE: Fault = {
  code: 'unclosed-quote',
  message: { en: 'This quotation mark is not closed.', ja: '引用符が閉じられていません。' },
  hint: {
    en: 'Inside quotes, write #" for a quotation mark and ## for a hash.',
    ja: '引用符の中では、" を #"、# を ## と記述します。',
  },
};

export const UNCLOSED_COMMENT: Fault = {
  code: 'unclosed-comment',
  message: { en: 'This comment is not closed.', ja: 'コメントが閉じられていません。' },
  hint: { en: 'End it with */.', ja: '*/ で閉じてください。' },
};

export const TOO_MANY_FIELDS: Fault = {
  code: 'bad-header',
  message: { en: 'The unit statement has more than four fields.', ja: 'unit の項目が 4 個を超えています。' },
  hint: {
    en: 'Write unit=name,mode,owner,resource-group;',
    ja: 'unit=ユニット名,許可モード,所有者,JP1資源グループ名; と記述してください。',
  },
};

export const NESTED_TOO_DEEP: Fault = {
  code: 'too-deep',
  message: {
    en: `Units are nested more than ${DEFINITION_LIMITS.nesting} deep. The rest of the file was not read.`,
    ja: `ユニットの階層が ${DEFINITION_LIMITS.nesting} を超えています。以降は読み込んでいません。`,
  },
  hint: { en: 'Look for units that lack their }.', ja: '} が抜けているユニットがないか確認してください。' },
};

export const TOO_MANY_ERRORS: Fault = {
  code: 'too-many-errors',
  message: {
    en: `There are ${DEFINITION_LIMITS.syntaxErrors} syntax errors so far. The rest of the file was not read.`,
    ja: `構文エラーが ${DEFINITION_LIMITS.syntaxErrors} 件に達しました。以降は読み込んでいません。`,
  },
  hint: {
    en: 'Check that this is a unit definition file, as ajsprint -a writes.',
    ja: 'ajsprint -a が出力する形式のユニット定義ファイルか確認してください。',
  },
};

export const NO_UNITS: Fault = {
  code: 'no-units',
  message: { en: 'The file defines no unit.', ja: 'ファイルにユニットが定義されていません。' },
  hint: {
    en: 'If it is an export, check that ajsprint -a succeeded.',
    ja: 'エクスポートしたファイルであれば、ajsprint -a が成功したか確認してください。',
  },
};

export const SPLIT_THE_FILE: Message = {
  en: 'Export each job group to a file of its own.',
  ja: 'ジョブグループごとにファイルを分けてください。',
};

export const TOO_MANY_STATEMENTS: Fault = {
  code: 'file-too-large',
  message: {
    en: `The file has more than ${DEFINITION_LIMITS.units} units or ${DEFINITION_LIMITS.parameters} parameters.`,
    ja: `ユニット ${DEFINITION_LIMITS.units} 個、またはパラメーター ${DEFINITION_LIMITS.parameters} 個の上限を超えています。`,
  },
  hint: SPLIT_THE_FILE,
};
