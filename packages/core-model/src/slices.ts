/** Long work that pauses every few milliseconds' worth, so that a caller with other duties can see to them. */
export type Slices<Result> = Generator<void, Result, void>;

export function atOnce<Result>(slices: Slices<Result>): Result {
  for (;;) {
    const step = slices.next();
    if (step.done) return step.value;
  }
}

/** Gives a function to call for each item of work, which says when a slice is full. */
export function sliceEvery(items: number): () => boolean {
  let count = 0;
  return () => ++count % items === 0;
}
