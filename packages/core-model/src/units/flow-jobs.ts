import type { FlowUnitBase } from './unit-base.ts';

export type Comparison = 'gt' | 'ge' | 'lt' | 'le' | 'eq' | 'ne';

export interface Bound {
  readonly value: number;
  readonly included: boolean;
}

export type NumberTest =
  | { readonly kind: 'compare'; readonly comparison: Comparison; readonly value: number }
  | { readonly kind: 'inside' | 'outside'; readonly lower?: Bound; readonly upper?: Bound };

export type TextTest =
  | { readonly kind: 'equals' | 'differs' | 'contains' | 'lacks'; readonly text: string }
  | { readonly kind: 'has-value' | 'has-no-value' };

/** `ej` with its operands. A `macro` is written `AJS2NAME`, without question marks. */
export type Judgment =
  | { readonly kind: 'return-code'; readonly test: NumberTest }
  | { readonly kind: 'file'; readonly file: string; readonly exists: boolean }
  | { readonly kind: 'macro-number'; readonly macro: string; readonly test: NumberTest }
  | { readonly kind: 'macro-text'; readonly macro: string; readonly test: TextTest };

export interface JudgmentJob extends FlowUnitBase {
  readonly kind: 'judgment-job';
  readonly judgment: Judgment;
}

export interface OrJob extends FlowUnitBase {
  readonly kind: 'or-job';
}
