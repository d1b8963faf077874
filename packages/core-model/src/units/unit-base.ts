/** One `key=value;` statement. The value is as it was written, quotes and `#` escapes included. */
export interface Parameter {
  readonly key: string;
  readonly value: string;
}

/** A unit as it was written, without its children: what `ajsprint` gives back. */
export interface UnitSource {
  readonly name: string;
  readonly mode: string;
  readonly owner: string;
  readonly resourceGroup: string;
  readonly parameters: readonly Parameter[];
}

export interface UnitBase {
  readonly name: string;
  /** The `ty` code. */
  readonly type: string;
  readonly recovery: boolean;
  readonly comment?: string;
  readonly source: UnitSource;
}

/** `ha`: `n`, `y`, and for a root jobnet `a` and `w`. */
export type Hold = 'never' | 'always' | 'after-abnormal' | 'after-warning';

export type Priority = 1 | 2 | 3 | 4 | 5;

export interface WaitCondition {
  /** `eun`; never empty. */
  readonly targets: readonly string[];
  /** `mm` */
  readonly method: 'and' | 'or';
  /** `nmg` */
  readonly startWithoutGeneration: boolean;
  /** `ega` */
  readonly onAbnormalExecution: 'start' | 'start-if-skipped' | 'wait';
  /** `uem` */
  readonly startWhenUnmonitored: boolean;
}

/** What jobnets and jobs share: the settings that govern when and where a unit starts. */
export interface FlowUnitBase extends UnitBase {
  readonly hold: Hold;
  readonly wait?: WaitCondition;
  /** `ex`. Inherited from the enclosing jobnets when absent. */
  readonly agent?: string;
  /** `pr` or `ni`. Inherited likewise. */
  readonly priority?: Priority;
  /** `fd` */
  readonly expectedMinutes?: number;
}

/** File names as they are written. */
export interface JobFiles {
  readonly inputs: readonly (string | undefined)[];
  readonly outputs: readonly (string | undefined)[];
}
