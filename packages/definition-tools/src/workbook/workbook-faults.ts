import { DEFINITION_LIMITS, excerpt, type Fault } from '@yakan/definition-parser';
import { type ColumnId, headingsOf } from './columns.ts';

const NAME_THE_COLUMN = {
  en: 'Head it with a known heading or a definition key, such as tho. A heading that starts with # marks a column of notes.',
  ja: '既知の見出しか、tho などの定義パラメーター名を見出しにしてください。# で始まる見出しの列はメモとして扱います。',
};

export const NO_HEADINGS: Fault = {
  code: 'bad-workbook',
  message: {
    en: 'There is no row with the headings "Unit name" and "Unit type" and units below it.',
    ja: '「ユニット名」と「ユニット種別」の見出しの下にユニットを記入した表がありません。',
  },
  hint: {
    en: '`yakan workbook export` writes a workbook to start from.',
    ja: '`yakan workbook export` で、ひな形になるブックを作成できます。',
  },
};

export const TOO_MANY_FAULTY_CELLS: Fault = {
  code: 'too-many-errors',
  message: {
    en: `There are ${DEFINITION_LIMITS.syntaxErrors} errors so far. This row and the rest were not read.`,
    ja: `エラーが ${DEFINITION_LIMITS.syntaxErrors} 件に達しました。この行以降は読み込んでいません。`,
  },
};

export function skippedSheet(hidden: boolean): Fault {
  return {
    code: 'skipped-sheet',
    message: hidden
      ? {
          en: 'This sheet is hidden, so it was not read.',
          ja: '非表示のシートのため、読み込みませんでした。',
        }
      : {
          en: 'This sheet lacks the headings "Unit name" and "Unit type", so it was not read.',
          ja: '「ユニット名」と「ユニット種別」の見出しがないため、このシートは読み込みませんでした。',
        },
  };
}

export function unknownColumn(heading: string): Fault {
  const shown = excerpt(heading);
  const message =
    heading === ''
      ? { en: 'This column has values but no heading.', ja: 'この列には値がありますが、見出しがありません。' }
      : {
          en: `The column "${shown}" has values, but its heading is not known.`,
          ja: `列「${shown}」に値がありますが、この見出しには対応していません。`,
        };
  return { code: 'unknown-column', message, hint: NAME_THE_COLUMN };
}

export function repeatedColumn(column: ColumnId): Fault {
  const [en, ja] = headingsOf(column);
  return {
    code: 'unknown-column',
    message: { en: `There is a second column "${en}".`, ja: `列「${ja}」が重複しています。` },
    hint: NAME_THE_COLUMN,
  };
}

export function emptyCell(column: ColumnId): Fault {
  const [en, ja] = headingsOf(column);
  return {
    code: 'bad-cell',
    message: { en: `This row has no "${en}".`, ja: `この行には「${ja}」がありません。` },
  };
}

export function badCell(column: ColumnId, text: string, allowed?: readonly [en: string, ja: string]): Fault {
  const [en, ja] = headingsOf(column);
  return {
    code: 'bad-cell',
    message: {
      en: `"${excerpt(text)}" cannot stand in the column "${en}".`,
      ja: `「${excerpt(text)}」は列「${ja}」には指定できません。`,
    },
    hint: allowed && { en: `Write ${allowed[0]}.`, ja: `${allowed[1]}を指定してください。` },
  };
}

export function mismatchedCells(columns: readonly ColumnId[]): Fault {
  const headings = columns.map(headingsOf);
  return {
    code: 'bad-cell',
    message: {
      en: `${headings.map(([en]) => `"${en}"`).join(', ')} go together, line by line, but one is missing or invalid.`,
      ja: `${headings.map(([, ja]) => `「${ja}」`).join('')}はセル内の行ごとに組で指定しますが、不足か誤りがあります。`,
    },
  };
}

export const CHANGE_ROW: Fault = {
  code: 'bad-cell',
  message: {
    en: 'A Change or Delete row is not a definition, and cannot be imported.',
    ja: '処理区分が「変更」や「削除」の行は定義ではないため、取り込めません。',
  },
  hint: {
    en: 'Write each unit as it should be, under Batch, and leave out those to delete.',
    ja: '変更後の内容を「一括」で記入し、削除するユニットの行は取り除いてください。',
  },
};

export const UNMARKED_ROW: Fault = {
  code: 'incomplete-unit',
  message: {
    en: 'This row has no "Section", while others have. It is read all the same, as are later such rows.',
    ja: 'この行には「処理区分」がありませんが、定義として読み込みます。以降の同様の行も読み込みます。',
  },
};

export function missingParent(path: string): Fault {
  return {
    code: 'bad-containment',
    message: {
      en: `The upper unit ${excerpt(path)} has no row in the workbook.`,
      ja: `上位ユニット ${excerpt(path)} の行がブックにありません。`,
    },
  };
}

export function outsideParent(path: string): Fault {
  const shown = excerpt(path);
  return {
    code: 'missing-reference',
    message: {
      en: `The units belong in ${shown}, which has no row. They are read as top-level units.`,
      ja: `上位ユニット ${shown} の行がないため、最上位のユニットとして読み込みます。`,
    },
    hint: {
      en: `Import the workbook, and define the text with ajsdefine -d ${shown}`,
      ja: `ブックを取り込み、ajsdefine -d ${shown} で定義してください。`,
    },
  };
}

export const RELATION_WITHOUT_JOBNET: Fault = {
  code: 'bad-relation',
  message: {
    en: 'A relation belongs to the jobnet above, which has no row in the workbook.',
    ja: '関連は上位のジョブネットの定義ですが、その行がブックにありません。',
  },
};
