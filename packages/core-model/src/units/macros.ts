/** Values by name, written `AJS2NAME`. */
export type Macros = Readonly<Record<string, string>>;

const MACRO = /\?(AJS2[\w.]+)\?/y;
const VARIABLE = /\$([\w.]+)\$/y;

export interface Reference {
  /** As written, with its question marks or dollar signs. */
  readonly written: string;
  readonly value: string;
}

/** The macro variable written at this position. An undefined one is ordinary text. */
export function macroAt(text: string, position: number, macros: Macros): Reference | undefined {
  return text[position] === '?' ? referenceAt(MACRO, text, position, macros) : undefined;
}

/** A field that is nothing but a macro variable with an empty value keeps the variable's name. */
export function usesMacros(field: string, macros: Macros): boolean {
  for (let position = field.indexOf('?'); position !== -1; position = field.indexOf('?', position + 1)) {
    const reference = macroAt(field, position, macros);
    if (reference !== undefined) return reference.value !== '' || reference.written !== field;
  }
  return false;
}

/** The names of the macro variables that a text refers to, whether or not they are defined. */
export function macroNames(text: string): string[] {
  return [...text.matchAll(new RegExp(MACRO, 'g'))].flatMap(([, name]) => name ?? []);
}

/** The same for `$NAME$` variables. */
export function variableNames(text: string): string[] {
  return [...text.matchAll(new RegExp(VARIABLE, 'g'))].flatMap(([, name]) => name ?? []);
}

/** For fields that no shell reads. */
export function expandMacros(field: string, macros: Macros): string {
  return usesMacros(field, macros) ? replaceMacros(field, macros, ({ value }) => value) : field;
}

export function replaceMacros(
  text: string,
  macros: Macros,
  replace: (reference: Reference) => string,
): string {
  return replaceReferences(text, (position) => macroAt(text, position, macros), replace);
}

/** Replaces `$NAME$`. An unknown name is ordinary text. */
export function expandVariables(field: string, variables: Readonly<Record<string, string>>): string {
  return replaceReferences(
    field,
    (position) => referenceAt(VARIABLE, field, position, variables),
    ({ value }) => value,
  );
}

/** Macro variables come last, so that nothing in their values is expanded. */
export function expandPath(
  path: string,
  variables: Readonly<Record<string, string>>,
  macros: Macros,
): string {
  return expandMacros(expandVariables(path, variables), macros);
}

function referenceAt(
  syntax: RegExp,
  text: string,
  position: number,
  values: Readonly<Record<string, string>>,
): Reference | undefined {
  syntax.lastIndex = position;
  const [written = '', name] = syntax.exec(text) ?? [];
  const value = name !== undefined && Object.hasOwn(values, name) ? values[name] : undefined;
  return value === undefined ? undefined : { written, value };
}

function replaceReferences(
  text: string,
  find: (position: number) => Reference | undefined,
  replace: (reference: Reference) => string,
): string {
  let result = '';
  for (let position = 0; position < text.length;) {
    const reference = find(position);
    result += reference === undefined ? text.charAt(position) : replace(reference);
    position += reference?.written.length ?? 1;
  }
  return result;
}
