import { type Direction, modelOf, moveFrom } from './map-model.ts';

const box = (name: string, column: number, row: number, more = {}) => ({
  path: `/n/${name}`,
  x: column * 200,
  y: row * 100,
  width: 168,
  height: 52,
  ...more,
});

//  a -> [in: x -> y] -> z      waiter waits for in/x
//  a -> side                   loose
const model = modelOf({
  boxes: [
    box('a', 0, 0),
    box('in', 1, 0, { isOpen: true }),
    box('in/x', 1.1, 0.6),
    box('in/y', 2.1, 0.6),
    box('z', 4, 0),
    box('side', 1, 2),
    box('loose', 0, 3),
    box('waiter', 4, 3, { wait: { targets: ['/n/in/x', '/elsewhere'] } }),
  ],
  implied: [],
  lines: ['a in', 'in/x in/y', 'in z', 'a side'].map((line) => {
    const [from, to] = line.split(' ').map((name) => `/n/${name}`);
    return { from, to };
  }),
});

it.each<[string, Direction, string | undefined]>([
  ['a', 'right', 'in'],
  ['side', 'left', 'a'],
  ['in', 'down', 'in/x'],
  ['in/x', 'up', 'in'],
  ['in/y', 'right', 'z'],
  ['in/y', 'down', 'side'],
  ['waiter', 'left', 'in/x'],
  ['a', 'down', 'loose'],
  ['a', 'left', undefined],
])('moves from %s %s to %s', (from, direction, to) => {
  expect(moveFrom(model, model.byPath.get(`/n/${from}`), direction)?.path.slice(3)).toBe(to);
});
