/** What the simulation checks. */
export const PROPERTIES = {
  order: 'no job starts before what it waits for has run or been left out',
  once: 'nothing runs twice unless an operator asked, and nothing vanishes without a record',
  retention: 'the same jobs start under rg=1 and rg=99',
  preview: 'what a preview or "why?" said is what happens',
  green: 'a jobnet that shows normal or warning has run what it owed',
  mendable: 'every run can be brought to a good end',
} as const;

export class Broken extends Error {
  constructor(
    readonly property: keyof typeof PROPERTIES,
    details: string,
  ) {
    super(`${PROPERTIES[property]}: ${details}`);
  }
}
