import type { KeyedRequest } from '@yakan/store';

/**
 * Ties a request's key to the commits of its steps. Its operation is given each step's result before the commit, so
 * that the answer is made in time to be stored in it. Nothing may leave the manager until `commits` have settled.
 */
export class Receipt {
  readonly commits: Promise<void>[] = [];
  /** What the operation has answered or thrown. */
  outcome?: object;
  /** Of a commit. Whatever the operation made of its steps is then untrue. */
  failure?: { readonly error: unknown };
  /** The row that was last given to a commit. */
  written?: KeyedRequest;

  constructor(private readonly request: KeyedRequest) {}

  follow(commit: Promise<void>): void {
    this.commits.push(commit.catch((error: unknown) => void (this.failure ??= { error })));
  }

  toRow(): KeyedRequest {
    return (this.written = { ...this.request, outcome: this.outcome });
  }
}
