import type { Relation } from './links.ts';

/** The names along one loop in the relations, with the first repeated at the end, if there is a loop. */
export function findCycle(relations: readonly Pick<Relation, 'from' | 'to'>[]): string[] | undefined {
  const successors = new Map<string, string[]>();
  for (const { from, to } of relations) {
    const known = successors.get(from);
    if (known) known.push(to);
    else successors.set(from, [to]);
  }

  // Depth first with an explicit stack: a chain may be 10,000 jobs long.
  const marks = new Map<string, 'on-path' | 'done'>();
  for (const start of successors.keys()) {
    if (marks.has(start)) continue;
    const path = [{ name: start, next: 0 }];
    marks.set(start, 'on-path');
    for (let top = path.at(-1); top; top = path.at(-1)) {
      const name = successors.get(top.name)?.[top.next++];
      if (name === undefined) {
        marks.set(top.name, 'done');
        path.pop();
      } else if (marks.get(name) === 'on-path') {
        const names = path.map((visit) => visit.name);
        return [...names.slice(names.indexOf(name)), name];
      } else if (!marks.has(name)) {
        marks.set(name, 'on-path');
        path.push({ name, next: 0 });
      }
    }
  }
  return undefined;
}
