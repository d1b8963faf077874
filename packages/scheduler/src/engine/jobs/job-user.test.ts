import { job, net, TestEngine } from '../../engine.fixture.ts';

const owned = (name: string, ...keys: string[]) => job(`${name},,bob,`, ...keys);

it.each([true, false])(
  'gives a task its JP1 user after eu, and the service owner flag %s',
  (isServiceOwner) => {
    const engine = new TestEngine(net('net', owned('a'), owned('b', 'eu=def'), job('c', 'eu=def')));
    engine.register('/net', { user: 'ann', isServiceOwner });
    expect(['a', 'b', 'c'].map((name) => engine.dispatch(`/net/${name}`).task)).toMatchObject(
      ['ann', 'bob', 'ann'].map((name) => ({ user: { name, host: 'manager', isServiceOwner } })),
    );
  },
);

it("does not lend the owner's registration to a run that another user adds", () => {
  const engine = new TestEngine(net('net', job('a')));
  const execId = engine.register('/net', { isServiceOwner: true });
  engine.end('/net/a', 0);
  engine.step({
    kind: 'change-plan',
    path: '/net',
    change: { start: { kind: 'move', to: 'now' } },
    user: 'eve',
  });
  expect(engine.dispatch('/net/a').execId).not.toBe(execId);
  expect(engine.dispatch('/net/a').task).toMatchObject({ user: { name: 'eve', isServiceOwner: false } });
});
