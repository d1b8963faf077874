/** The file beside a kept stream which says that its end was dropped. It holds the length that stays. */
export function cutMarkOf(outputFile: string): string {
  return `${outputFile}.cut`;
}

/** How much of a kept stream counts, given the text of its mark. What a running job adds beyond that is about to go. */
export function keptLength(size: number, mark: string | undefined): number {
  return mark !== undefined && /^\d+\n$/.test(mark) ? Math.min(size, Number(mark)) : size;
}
