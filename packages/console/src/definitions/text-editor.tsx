import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import { lintGutter, lintKeymap, setDiagnostics } from '@codemirror/lint';
import { search, searchKeymap } from '@codemirror/search';
import { Compartment, EditorState, type Text } from '@codemirror/state';
import { EditorView, keymap, lineNumbers } from '@codemirror/view';
import type { TextPosition } from '@yakan/core-model';
import type { Diagnostic } from '@yakan/definition-parser';
import { type ReactNode, type Ref, useEffect, useEffectEvent, useImperativeHandle, useRef } from 'react';
import { useSay } from '../words/language.ts';
import { highlighting, PHRASES, theme } from './editor-look.ts';

export interface EditorHandle {
  readonly goTo: (position: TextPosition) => void;
}

interface TextEditorProps {
  readonly text: string;
  /** Those of this very text. Without them the marks that there are move along with the edits. */
  readonly diagnostics?: readonly Diagnostic[];
  /** Without it the text is only shown. */
  readonly onChange?: (text: string) => void;
  readonly ref?: Ref<EditorHandle>;
}

const words = new Compartment();

export default function TextEditor({ text, diagnostics, onChange, ref }: TextEditorProps): ReactNode {
  const say = useSay();
  const host = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(undefined);
  const isEditable = onChange !== undefined;
  const report = useEffectEvent((changed: string) => onChange?.(changed));
  const textNow = useEffectEvent(() => text);

  useEffect(() => {
    // In a shadow root CodeMirror adopts its styles. Elsewhere it would write a <style>, which the policy forbids.
    const root = host.current?.shadowRoot ?? host.current?.attachShadow({ mode: 'open' });
    const editor = new EditorView({
      root,
      parent: root,
      doc: textNow(),
      extensions: [
        lineNumbers(),
        isEditable ? [lintGutter(), history()] : EditorState.readOnly.of(true),
        search({ top: true }),
        // Tab is left to move the focus.
        keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap, ...lintKeymap]),
        EditorView.domEventHandlers({ beforeinput: typeOverSelection }),
        highlighting,
        theme,
        words.of([]),
        EditorView.updateListener.of(({ docChanged, state }) => docChanged && report(state.doc.toString())),
      ],
    });
    view.current = editor;
    if (isEditable) editor.focus();
    return () => editor.destroy();
  }, [isEditable]);

  useEffect(() => {
    const editor = view.current;
    if (editor && !isEditable && text !== editor.state.doc.toString())
      editor.dispatch({ changes: { from: 0, to: editor.state.doc.length, insert: text } });
  }, [text, isEditable]);

  useEffect(() => {
    view.current?.dispatch({
      effects: words.reconfigure([
        EditorView.contentAttributes.of({
          'aria-label': say({ en: 'Definition text', ja: '定義テキスト' }),
          tabindex: '0',
        }),
        EditorState.phrases.of(
          Object.fromEntries(Object.entries(PHRASES).map(([en, ja]) => [en, say({ en, ja })])),
        ),
      ]),
    });
  }, [say]);

  useEffect(() => {
    const editor = view.current;
    if (!editor || !diagnostics) return;
    const { doc } = editor.state;
    const marks = diagnostics.map(({ severity, message, hint, ...position }) => {
      const from = offsetOf(doc, position);
      const statement = /^[^;]*;?/.exec(doc.sliceString(from, doc.lineAt(from).to))?.[0] ?? '';
      return {
        from,
        to: from + statement.length,
        severity,
        message: hint ? `${say(message)} ${say(hint)}` : say(message),
      };
    });
    editor.dispatch(setDiagnostics(editor.state, marks));
  }, [diagnostics, say]);

  useImperativeHandle(ref, () => ({
    goTo(position) {
      view.current?.dispatch({
        selection: { anchor: offsetOf(view.current.state.doc, position) },
        scrollIntoView: true,
      });
      view.current?.focus();
    },
  }));

  return <div ref={host} className="text-editor" />;
}

/** Left to itself, Chrome carries the colour of what is replaced over in a style attribute, which the policy forbids. */
function typeOverSelection({ inputType, data }: InputEvent, editor: EditorView): boolean {
  const { state } = editor;
  if (inputType !== 'insertText' || data === null || state.readOnly || state.selection.main.empty)
    return false;
  editor.dispatch(state.replaceSelection(data), { userEvent: 'input.type', scrollIntoView: true });
  return true;
}

/** A diagnostic's column counts characters, and the editor counts UTF-16 units. */
function offsetOf(doc: Text, { line, column }: TextPosition): number {
  const { from, text } = doc.line(Math.min(line, doc.lines));
  return (
    from +
    Array.from(text)
      .slice(0, column - 1)
      .join('').length
  );
}
