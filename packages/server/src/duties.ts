/** Something that an active manager does in the background. */
export interface Duty {
  start?(): void | Promise<void>;
  /** It is called even if `start` was not, since a part may be listening from when it is made. */
  stop?(): void | Promise<void>;
}

/** Starts the duties in turn, and gives the function that stops them in reverse. If one cannot start, all are stopped. */
export async function startDuties(duties: readonly Duty[]): Promise<() => Promise<void>> {
  const stop = async (): Promise<void> => {
    for (const duty of duties.toReversed()) await duty.stop?.();
  };
  try {
    for (const duty of duties) await duty.start?.();
  } catch (error) {
    await stop();
    throw error;
  }
  return stop;
}
