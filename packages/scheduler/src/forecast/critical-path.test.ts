import { criticalPath, type Step } from './critical-path.ts';

/** `name: [predecessors, start, ends, more]`, below the root /n, which starts at 0. */
type Course = Record<string, [string, number | undefined, number[], Partial<Step>?]>;

function chain(course: Course) {
  const steps: Step[] = Object.entries(course).map(([name, [after, start, ends, more]]) => ({
    path: `/n/${name}`,
    after: after.split(' ').flatMap((each) => (each ? `/n/${each}` : [])),
    start,
    ends,
    ...more,
  }));
  const all = [{ path: '/n', after: [], start: 0, ends: [] }, ...steps];
  const { units, origin } = criticalPath(new Map(all.map((step) => [step.path, step])), '/n');
  return [
    ...(origin ? [`(${origin.keptBy} ${origin.path})`] : []),
    ...units.map((path) => path.slice(3)),
  ].join(' ');
}

it.each<[string, Course, string]>([
  ['nothing that has run', { a: ['', undefined, []] }, ''],
  [
    'the branch that ended last, not the longest',
    { long: ['', 0, [8]], queued: ['', 0, [9]], z: ['long queued', 9, [10]] },
    'queued z',
  ],
  ['a loose job that outlasts the flow', { a: ['', 0, [1]], b: ['a', 1, [2]], loose: ['', 0, [5]] }, 'loose'],
  [
    'into and out of nested jobnets',
    { a: ['', 0, [1]], in: ['a', 1, [7]], 'in/x': ['', 1, [3]], 'in/y': ['', 1, [7]], z: ['in', 7, [8]] },
    'a in/y z',
  ],
  [
    'through what was passed over',
    { a: ['', 0, [4]], b: ['', 0, [2]], skip: ['a', undefined, []], z: ['skip b', 4, [5]] },
    'a z',
  ],
  [
    'the first event of an OR job',
    { e: ['', 0, [3]], f: ['', 0, [4]], or: ['f e', 4, [4], { afterAny: true }], z: ['or', 4, [6]] },
    'e or z',
  ],
  [
    'a retry that overtook the other branch',
    { a: ['', 5, [1, 6]], b: ['', 0, [4]], z: ['a b', 6, [7]] },
    'a z',
  ],
  [
    'not a predecessor that was rerun alone afterwards',
    { a: ['', 6, [1, 7]], b: ['', 0, [4]], z: ['a b', 4, [9]] },
    'b z',
  ],
  ['an agent whose clock is ahead', { a: ['', 0, [5]], b: ['', 0, [2]], z: ['a b', 4, [9]] }, 'a z'],
  ['a last step that takes no time', { z: ['a', 3, [3]], a: ['', 0, [3]] }, 'a z'],
  [
    'back to a release from hold',
    { a: ['', 0, [1]], b: ['a', 8, [9], { kept: { by: 'hold', until: 8 } }] },
    '(hold /n/b) b',
  ],
  [
    'past a hold that was released in time',
    { a: ['', 0, [5]], b: ['a', 5, [9], { kept: { by: 'hold', until: 2 } }] },
    'a b',
  ],
  [
    "back to a nested jobnet's own start time",
    { a: ['', 0, [1]], in: ['a', 6, [7], { kept: { by: 'start-time', until: 6 } }], 'in/x': ['', 6, [7]] },
    '(start-time /n/in) in/x',
  ],
  ['once round a loop', { a: ['b', 2, [3]], b: ['a', 1, [2]] }, 'b a'],
])('finds %s', (_, course, expected) => {
  expect(chain(course)).toBe(expected);
});

it('follows a chain of 20,000 jobs', () => {
  const jobs = Array.from({ length: 20_000 }, (_, at) => [`j${at}`, [at ? `j${at - 1}` : '', at, [at + 1]]]);
  expect(chain(Object.fromEntries(jobs)).split(' ')).toHaveLength(20_000);
});
