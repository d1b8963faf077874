import type { ErrorCode, Message, ValueSyntax } from '@yakan/core-model';
import type { Outcomes } from '@yakan/server';
import type { Client } from '@yakan/service/client/client.ts';
import type { SharedValues, UnitTarget } from './unit-operand.ts';

/** What an option takes. `values.ts` has the common ones. */
export interface ValueType<Value> extends ValueSyntax<Value> {
  /** As the synopsis shows it: `count`, `{yes|no}`. */
  readonly name: string;
  /** The value is a list, which may go on in the next word after a comma: `-yy 1, w`. */
  readonly commaSeparated?: true;
}

export interface OptionDeclaration {
  readonly about: Message;
  /** Without it the option is a flag. */
  readonly value?: ValueType<unknown>;
  /** How many times the option may be given. Its value is then an array. */
  readonly repeatable?: number;
  readonly required?: true;
  /** Written `--name`: an addition of Yakan's. */
  readonly long?: true;
  /** Set by `sharedOptions`. Some commands use the same letters for something else. */
  readonly shared?: true;
}

/** Keyed by the name without its dashes, in the order of the synopsis. */
export type OptionDeclarations = Readonly<Record<string, OptionDeclaration>>;

type OptionValue<Option> = Option extends { readonly value: ValueType<infer Value> }
  ? Option extends { readonly repeatable: number }
    ? readonly Value[]
    : Option extends { readonly required: true }
      ? Value
      : Value | undefined
  : boolean;

export type OptionValues<Options> = { readonly [Name in keyof Options]: OptionValue<Options[Name]> };

export interface OperandDeclaration {
  readonly name: string;
  readonly about: Message;
  readonly count: 'one' | 'at-most-one' | 'one-or-more' | 'any';
  /** `unit` and `generation` are unit names; only the second may end in `:@ID`. */
  readonly kind: 'unit' | 'generation' | 'file' | 'text';
}

export interface OptionRules<Name extends string = string> {
  /** Groups of which at most one option may be given. */
  readonly exclusive?: readonly (readonly Name[])[];
  /** Groups of which exactly one must be given. */
  readonly exactlyOne?: readonly (readonly Name[])[];
  /** An option, and those it cannot be given with. One direction is enough. */
  readonly excludes?: { readonly [Key in Name]?: readonly Name[] };
  /** An option, and those that must all come with it. */
  readonly requires?: { readonly [Key in Name]?: readonly Name[] };
  /** An option, and those of which one must come with it. */
  readonly requiresOneOf?: { readonly [Key in Name]?: readonly Name[] };
}

/** What a command is run with. */
export interface Invocation<Values> {
  readonly options: Values;
  readonly operands: readonly string[];
  readonly client: Client;
  /** From `-F` or `AJSCONF`. Absent: the default service. */
  readonly service: string | undefined;
  /** Works on the items in turn. A failure is reported and the rest go on. Gives the results of the others. */
  readonly each: <Item, Result>(
    items: readonly Item[],
    work: (item: Item) => Promise<Result>,
  ) => Promise<Result[]>;
  /** The same for the operands, each read as a unit name together with the shared options. */
  readonly eachUnit: <Result>(work: (target: UnitTarget) => Promise<Result>) => Promise<Result[]>;
  /** Reads a unit name that is the value of an option, such as a destination. */
  readonly unitNamed: (name: string) => Pick<UnitTarget, 'service' | 'unit'>;
  /** Prints a failure and makes the exit code show it, without ending the command. */
  readonly report: (error: unknown) => void;
  /** Reports the units that the manager refused under a wildcard or `-R`, and gives what it did. */
  readonly settle: <Done>(outcomes: Outcomes<Done>) => readonly Done[];
  readonly warn: (message: Message) => void;
}

/** The heading under which the reference lists a command. */
export type CommandGroup =
  'running' | 'definitions' | 'transfer' | 'services' | 'agents' | 'submit-jobs' | 'events' | 'base' | 'im';

interface Description {
  readonly name: string;
  readonly group: CommandGroup;
  readonly summary: Message;
  /** Paragraphs for the help and the reference. */
  readonly notes?: readonly Message[];
  readonly operands?: OperandDeclaration;
  /** For the few commands whose options may also follow the operands. */
  readonly optionsAnywhere?: true;
  readonly examples: readonly { readonly line: string; readonly about: Message }[];
  /** For a command whose failures are not the usual multiples of 4. */
  readonly failureExitCode?: (code: ErrorCode) => number;
}

export interface ClassicCommand extends Description, OptionRules {
  readonly options: OptionDeclarations;
  run(invocation: Invocation<Readonly<Record<string, unknown>>>): Promise<void>;
}

interface TypedCommand<Options> extends Description, OptionRules<NoInfer<keyof Options & string>> {
  readonly options: Options;
  /** Throws to fail. An exit code that is a result, not a failure, goes in `process.exitCode`. */
  run(invocation: Invocation<OptionValues<Options>>): Promise<void>;
}

/** Declares a classic command. Its parsing, help, completion and reference all come from this. */
export function defineCommand<const Options extends OptionDeclarations>(
  command: TypedCommand<Options>,
): ClassicCommand {
  return command;
}

/** `-F`, `-xw` or `--json`. */
export function spelling(options: OptionDeclarations, name: string): string {
  return options[name]?.long ? `--${name}` : `-${name}`;
}

export function sharedValues(
  { options }: ClassicCommand,
  values: Readonly<Record<string, unknown>>,
): SharedValues {
  return Object.fromEntries(Object.entries(values).filter(([name]) => options[name]?.shared));
}
