/** The attributes whose values hold no blank of any kind. */
const WITHOUT_BLANKS = /^(?:B\.(?:\w*ID|IDEXT|SEQNO|REASON|\w*TIME|\w+SERVER|\w+IPADDR)|E\.SEVERITY)$/;

/**
 * `B.ID IN 4107 4108` as its attribute, comparison and operands. In an operand that is text, a full-width
 * or no-break space is part of what is looked for.
 */
export function conditionWords(text: string): string[] {
  const [, key = '', comparison = '', rest = ''] = /^(\S*)\s*(\S*)\s*(.*)$/s.exec(text.trim()) ?? [];
  return [key, comparison, ...(rest.match(WITHOUT_BLANKS.test(key) ? /\S+/g : /[^ \t]+/g) ?? [])];
}
