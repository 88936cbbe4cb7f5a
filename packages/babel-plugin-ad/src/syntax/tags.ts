// Tags in comments. One counts where it opens a comment or a line of one.
import type * as t from '@babel/types';

export interface Tag {
  name: string;
  comment: t.Comment;
  line: number;
}

export function tagsIn(comment: t.Comment): Tag[] {
  return comment.value.split(/\r\n?|\n/).flatMap((text, i) => {
    const name = /^[\s*/!]*@(\w+)(?![\w./-])/.exec(text)?.[1] ?? /^[\s*/!]*@(\w+)\.?\s*$/.exec(text)?.[1];
    return name ? [{ name, comment, line: comment.loc!.start.line + i }] : [];
  });
}

export const hasDirective = (node: t.Function): boolean =>
  node.body.type === 'BlockStatement' && node.body.directives.some(({ value }) => value.value === 'use differentiable');
