import { z } from 'zod';

/** Values for the members of requests, by name. The first is used wherever a member is required. */
export type Samples = Readonly<Record<string, readonly unknown[]>>;

/** These say what a request is about, so every combination of them is made. */
const SUBJECTS = ['unit', 'parent', 'select', 'execId'];

/** Requests for an operation: each subject, and then each value of every other member with each of `focus`. */
export function requestsFor(
  operation: z.ZodObject,
  samples: Samples,
  focus: (request: object) => boolean,
): object[] {
  const schema = z.toJSONSchema(operation, { io: 'input', unrepresentable: 'any' });
  const members = Object.entries(schema.properties ?? {});
  const vary = (requests: object[], [name, member]) =>
    requests.flatMap((request) =>
      valuesOf(name, member, samples).map((value) => ({ ...request, [name]: value })),
    );
  let subjects = [plainest(schema, samples)];
  for (const entry of members.filter(([name]) => SUBJECTS.includes(name)))
    subjects = [...subjects, ...vary(subjects, entry)];
  const others = members.filter(([name]) => !SUBJECTS.includes(name));
  const all = [...subjects, ...others.flatMap((entry) => vary(subjects.filter(focus), entry))];
  return [
    ...new Map(all.map((request) => [JSON.stringify(Object.entries(request).sort()), request])).values(),
  ];
}

function valuesOf(name: string, member, samples: Samples): readonly unknown[] {
  if (samples[name]) return samples[name].filter((value) => fits(member, value));
  if (member.enum) return member.enum;
  if (member.type === 'boolean') return [true];
  return member.items?.enum ? [member.items.enum] : [];
}

function fits({ type, enum: values }, value: unknown): boolean {
  if (values) return values.includes(value);
  return !type || { integer: 'number', array: 'object' }[type] === typeof value || type === typeof value;
}

function plainest(schema, samples: Samples) {
  const [alternative] = schema.anyOf ?? schema.oneOf ?? [];
  if (alternative) return plainest(alternative, samples);
  if (schema.type === 'array') return [plainest(schema.items, samples)];
  if (schema.type !== 'object')
    return schema.const ?? schema.enum?.[0] ?? { integer: 1, string: 'x' }[schema.type];
  return Object.fromEntries(
    (schema.required ?? []).map((name) => {
      const member = schema.properties[name];
      return [name, valuesOf(name, member, samples)[0] ?? plainest(member, samples)];
    }),
  );
}
