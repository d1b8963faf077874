import type { Parameter } from '@yakan/core-model';
import { quoteValue } from '@yakan/definition-parser';

/** The keys that the two columns of a passing-information job stand for. */
export const PASSING_KEYS: readonly string[] = ['sc', 'prm', 'env'];

/** What JP1 defines for macro variables, named without `AJS2`, and their patterns. */
export function passingParameters(
  extractions: readonly { readonly name: string; readonly pattern?: string }[],
): Parameter[] {
  const text = (key: string, value: string): Parameter => ({ key, value: quoteValue(value) });
  return [
    text('sc', '$JP1AJS2_JPOEXEPATH$/jpqpinfoset'),
    text('prm', extractions.map(({ name }) => ` -o ${name}`).join('')),
    text('env', 'AJS2SO_GLOBMACFILE=?AJS2SO_GLOBMACFILE?'),
    text('env', 'AJS2SO_STDOUTFILE=?AJS2SO_STDOUTFILE?'),
    ...extractions.map(({ name, pattern = '' }) => text('env', `AJS2SO_RE_${name}=${pattern}`)),
  ];
}
