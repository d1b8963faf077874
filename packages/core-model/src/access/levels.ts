/** The first five are about units, and the others about agents and queues. */
export const LEVELS = [
  'JP1_AJS_Admin',
  'JP1_AJS_Manager',
  'JP1_AJS_Editor',
  'JP1_AJS_Operator',
  'JP1_AJS_Guest',
  'JP1_JPQ_Admin',
  'JP1_JPQ_Operator',
  'JP1_JPQ_User',
] as const;

export type Level = (typeof LEVELS)[number];

export const EVERY_GROUP = '*';

/** A level that a user holds on a resource group. */
export interface Grant {
  readonly level: Level;
  readonly group: string;
}
