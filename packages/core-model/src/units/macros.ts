import type { Macros } from '../agent/protocol.ts';

/** `?AJS2NAME?`, capturing the name. */
export const MACRO_REFERENCE = /\?(AJS2[A-Z0-9.]+)\?/g;

/** For text that no shell reads. A macro that is not set stays as it was written. */
export function expandMacros(text: string, macros: Macros): string {
  return text.replace(MACRO_REFERENCE, (reference, name: string) => macros[name] ?? reference);
}
