import { parseClockMinutes, parseDay } from '@yakan/core-model';
import { z } from 'zod';
import { isParameterFault, ParameterError, type ParameterFault } from './errors.ts';

/** JP1 counts bytes of the manager's encoding. Counting characters refuses nothing that it takes. */
export function text(longest: number): z.ZodString {
  return z
    .string()
    .max(longest)
    .refine((value) => !/\p{Cc}/u.test(value), 'character' satisfies ParameterFault);
}

/** Shell and PowerShell clients often quote numbers. */
export function integer(min: number, max: number): z.ZodType<number> {
  const unquote = (value: unknown): unknown =>
    typeof value === 'string' && /^[+-]?\d+$/.test(value) ? Number(value) : value;
  return z.preprocess(unquote, z.int().min(min).max(max));
}

export const flag = z.preprocess(
  (value) => (value === 'true' || value === 'false' ? value === 'true' : value),
  z.boolean(),
);

/** One of the table's constants, giving what it stands for. */
export function constant<const Table extends Record<string, unknown>>(
  table: Table,
): z.ZodType<Table[keyof Table]> {
  return z.enum(Object.keys(table)).transform((name) => table[name as keyof Table]);
}

function parsed<T>(form: string, parse: (value: string) => T | undefined): z.ZodType<T> {
  return z.string().transform((value, context) => {
    const result = parse(value);
    if (result === undefined) context.addIssue({ code: 'custom', message: form });
    return result ?? z.NEVER;
  });
}

function isDate(value: string): boolean {
  return /^\d{4}-\d\d-\d\d$/.test(value) && parseDay(value) !== undefined;
}

export const date = parsed('YYYY-MM-DD', (value) => (isDate(value) ? value : undefined));

/** A time as minutes, up to 47:59. A bare number is refused, since it could be hours or minutes. */
export const clock = parsed('hh:mm', (value) =>
  /^\d\d?:\d\d$/.test(value) ? parseClockMinutes(value) : undefined,
);

export const dateTime = parsed('YYYY-MM-DDThh:mm', (value) => {
  const [, day = '', time = ''] = /^(.*)T(\d\d:\d\d)$/.exec(value) ?? [];
  return isDate(day) && parseClockMinutes(time) !== undefined ? { date: day, time } : undefined;
});

export const EXEC_ID = /^@\d{0,4}[A-Z]\d{1,4}$/;
export const execId = parsed('@A100', (value) => (EXEC_ID.test(value) ? value : undefined));

export function required<T>(value: T | undefined, name: string): T {
  if (value === undefined) throw new ParameterError('empty', name);
  return value;
}

/** Clients write `null` or `""` for what they leave out. */
export function given(parameters: unknown): unknown {
  if (typeof parameters !== 'object' || parameters === null || Array.isArray(parameters)) return parameters;
  return Object.fromEntries(Object.entries(parameters).filter(([, value]) => (value ?? '') !== ''));
}

export function parseParameters<T>(schema: z.ZodType<T>, parameters: unknown): T {
  const result = schema.safeParse(given(parameters), { reportInput: true });
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  throw issue ? faultOf(issue) : result.error;
}

function faultOf(issue: z.core.$ZodIssue): ParameterError {
  const names = issue.path.filter((step) => typeof step === 'string');
  const name = names.join('.') || 'parameters';
  if (issue.code === 'unrecognized_keys')
    return new ParameterError('unknown', [...names, issue.keys[0]].join('.'));
  if (issue.input === undefined) return new ParameterError('empty', name);
  if (issue.code === 'too_big') {
    const fault = issue.origin === 'string' ? 'length' : issue.origin === 'array' ? 'count' : 'range';
    return new ParameterError(fault, name, `<= ${issue.maximum}`);
  }
  if (issue.code === 'too_small') return new ParameterError('range', name, `>= ${issue.minimum}`);
  if (issue.code === 'invalid_value') return new ParameterError('format', name, issue.values.join(', '));
  if (issue.code === 'invalid_type') return new ParameterError('format', name, issue.expected);
  if (isParameterFault(issue.message)) return new ParameterError(issue.message, name);
  return new ParameterError('format', name, issue.message);
}
