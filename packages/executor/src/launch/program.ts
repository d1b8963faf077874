import type { Macros, Message, YakanError } from '@yakan/core-model';
import type { Files } from '../files/files.ts';
import type { CodeReason } from '../jobs/built-in.ts';
import type { Environment } from './job-environment.ts';

/** What a job asks to run. `$NAME$` is replaced already, and so are the macro variables of `script`. */
export interface ProgramRequest {
  readonly text?: string;
  readonly script?: string;
  readonly parameters?: string;
  readonly macros: Macros;
  readonly workPath: string;
  readonly searchPath?: string;
  readonly files: Files;
}

/** The temporary script of a job with command text. */
export interface Script {
  readonly path: string;
  readonly text: string;
  /** The file of `sc`, whose content follows the text. */
  readonly continuation?: string;
}

export interface Program {
  readonly argv: readonly string[];
  readonly script?: Script;
  /** What the script and the arguments refer to. */
  readonly variables?: Environment;
  /** The files of Node and of a built-in program, and the text of its parameters. */
  readonly builtIn?: { readonly runtime: string; readonly source: string; readonly parameters: string };
  /** Why the script seems unusable. It is left to the shell all the same. */
  readonly fault?: YakanError;
  readonly codeReasons?: readonly CodeReason[];
}

export const NOT_FOUND: Message = {
  en: 'it is neither in the work path nor on PATH',
  ja: '作業用パスにも PATH にも見つかりません',
};
