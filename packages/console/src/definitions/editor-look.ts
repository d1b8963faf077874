import { Decoration, EditorView, MatchDecorator, ViewPlugin, type ViewUpdate } from '@codemirror/view';

const [COMMENT, UNIT, KEY] = ['comment', 'unit', 'key'].map((name) => Decoration.mark({ class: name }));

/** Only for the eye, a line at a time. Quoted text is matched so that nothing in it is taken for a key. */
const tokens = new MatchDecorator({
  regexp: /"(?:#.|[^"#])*"|(\/\*.*?\*\/)|\b(unit=[^,;]*)|(?<=^|[\s;{])(\w+=)/g,
  decorate(add, from, to, [, comment, unit, key]) {
    const mark = comment ? COMMENT : unit ? UNIT : key && KEY;
    if (mark) add(from, to, mark);
  },
});

export const highlighting = ViewPlugin.define(
  (view) => ({
    marks: tokens.createDeco(view),
    update(update: ViewUpdate): void {
      this.marks = tokens.updateDeco(update, this.marks);
    },
  }),
  { decorations: ({ marks }) => marks },
);

const surface = { background: 'var(--surface)', color: 'var(--ink)', border: '1px solid var(--line-strong)' };

/** CodeMirror's own marks are images in `data:` URLs, which the content security policy forbids. */
const marks = (
  severity: string,
  colour: string,
  borderRadius: string,
): Record<string, Record<string, string>> => ({
  [`.cm-lintRange-${severity}`]: {
    backgroundImage: 'none',
    textDecoration: `underline wavy ${colour}`,
    textUnderlineOffset: '3px',
  },
  [`.cm-lint-marker-${severity}`]: {
    content: 'normal',
    width: '9px',
    height: '9px',
    margin: '2px',
    borderRadius,
    background: colour,
  },
});

export const theme = EditorView.theme({
  '&': { height: '100%', fontSize: '0.82rem' },
  '&.cm-focused': { outline: 'none' },
  '&:has(.cm-content:focus-visible) .cm-gutters': { borderRightColor: 'var(--accent)' },
  '.cm-scroller': { fontFamily: 'var(--mono)', lineHeight: '1.55' },
  '.cm-content': { padding: '8px 0', caretColor: 'var(--ink)' },
  '.cm-line': { paddingLeft: '12px' },
  '.cm-gutters': {
    paddingLeft: '6px',
    background: 'var(--surface)',
    color: 'var(--ink-soft)',
    borderRightColor: 'var(--line)',
  },
  '.cm-panels': { background: 'var(--sunken)', color: 'var(--ink)', borderColor: 'var(--line)' },
  '.cm-tooltip, .cm-textfield, .cm-button': { ...surface, borderRadius: '4px' },
  '.cm-panel button': { color: 'var(--ink)' },
  '.comment': { color: 'var(--ink-soft)', fontStyle: 'italic' },
  '.key': { color: 'var(--ink-soft)' },
  '.unit': { color: 'var(--accent)', fontWeight: '600' },
  ...marks('error', 'var(--abnormal)', '2px'),
  ...marks('warning', 'var(--warning)', '50%'),
});

/** CodeMirror's words, in Japanese. */
export const PHRASES = {
  Find: '検索',
  Replace: '置換後',
  next: '次へ',
  previous: '前へ',
  all: 'すべて',
  'match case': '大文字と小文字を区別',
  regexp: '正規表現',
  'by word': '単語単位',
  replace: '置換',
  'replace all': 'すべて置換',
  close: '閉じる',
  'Go to line': '行へ移動',
  go: '移動',
  Diagnostics: '問題',
  'No diagnostics': '問題はありません',
};
