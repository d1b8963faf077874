const WORD = /(?:\\.?|'[^']*'?|"(?:\\.|[^"])*"?|[^ \t\n'"\\])+/gsu;
const QUOTED = /\\(.?)|'([^']*)'?|"((?:\\.|[^"])*)"?/gsu;

/** The words of a line that is still being typed, unquoted. After a final blank comes an empty word. */
export function shellWords(line: string): string[] {
  const words = line.match(WORD) ?? [];
  const unquoted = words.map((word) => word.replace(QUOTED, '$1$2$3'));
  return line.endsWith(words.at(-1) ?? '') ? unquoted : [...unquoted, ''];
}
