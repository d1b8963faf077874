import { childrenOf, findUnit, type JobGroup, rootGroup } from '@yakan/core-model';
import { job, unit, valid } from '../../../definition-parser/src/definition.fixture.ts';
import { OpenUnit } from './open-unit.ts';

it('shares with the old tree all that an edit leaves alone', () => {
  const before = rootGroup([
    valid(unit('g', 'g', '', unit('n', 'n', '', job('a')), unit('m', 'n'))),
    valid(unit('h', 'g')),
  ]);
  const root = new OpenUnit(before, '/');
  root
    .open('g')
    .open('n')
    .put(valid(job('b')));
  const after = root.close([]) as JobGroup;

  const shared = ['/g', '/g/n', '/g/n/a', '/g/m', '/h'].filter(
    (path) => findUnit(before, path) === findUnit(after, path),
  );
  expect(shared).toEqual(['/g/n/a', '/g/m', '/h']);
  expect(childrenOf(findUnit(before, '/g/n')!)).toHaveLength(1);
});
