import { javascript } from '@codemirror/lang-javascript';
import { basicSetup, EditorView, minimalSetup } from 'codemirror';

const common = [javascript({ typescript: true }), EditorView.theme({ '&': { height: '100%' }, '.cm-scroller': { fontFamily: 'var(--mono)', lineHeight: '1.55' } })];

export const editor = (parent: Element, onEdit: () => void): EditorView => new EditorView({
  parent,
  extensions: [basicSetup, common, EditorView.contentAttributes.of({ 'aria-label': 'Source' }), EditorView.updateListener.of(({ docChanged }) => docChanged && onEdit())],
});

export const listing = (parent: Element, doc = ''): EditorView => new EditorView({ parent, doc, extensions: [minimalSetup, common, EditorView.editable.of(false)] });

export const setText = (view: EditorView, text: string): void => view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: text } });
