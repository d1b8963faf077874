import { instant, type Jp1User, type Message } from '@yakan/core-model';
import { z } from 'zod';

type Plain = string | number | boolean | null | undefined;
type DeepReadonly<T> = T extends Plain ? T : { readonly [Key in keyof T]: DeepReadonly<T[Key]> };
type DeepRequired<T> = T extends Plain ? T : { readonly [Key in keyof T]-?: DeepRequired<T[Key]> };

/** The type of what a schema reads. */
export type Infer<Schema extends z.ZodType> = DeepReadonly<z.infer<Schema>>;

type Mirror<Read, Model> = [DeepRequired<Read>, Model] extends [DeepRequired<Model>, Read]
  ? unknown
  : { readonly differsFrom: Model };

/**
 * For a type that the model declares, since it loads no zod. The compiler refuses a schema that lacks a member at any
 * depth. `z.ZodType<Model>` would accept the lack of an optional one, which parsing would then drop.
 */
export function mirroring<Model>(): <Schema extends z.ZodType<Model>>(
  schema: Schema & Mirror<Infer<Schema>, Model>,
) => Schema {
  return (schema) => schema;
}

export const messageSchema = mirroring<Message>()(z.object({ en: z.string(), ja: z.string() }));
export const instantSchema = z.int().transform(instant);
export const optionalText = z.string().optional();
export const textsByName = z.record(z.string(), z.string());

/** It becomes part of file names. */
export const attemptId = z.string().regex(/^[\w.-]{1,200}$/);

export const user = mirroring<Jp1User>()(
  z.object({ name: z.string(), host: z.string(), isServiceOwner: z.boolean() }),
);
