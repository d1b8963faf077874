import { addAgent, addGroup, changeAgent, changeGroup, deleteAgent } from './edit-agents.ts';
import { invite } from './edit-hosts.ts';
import { findAgent } from './records.ts';

const member = (agent: string, priority = 16) => ({ agent, priority });
const agents = addAgent(addAgent({ hosts: new Map(), agents: new Map(), pools: new Map() }, { name: 'a' }), {
  name: 'b',
  host: 'h',
});
const directory = addGroup(agents, { name: 'g', members: [member('a'), member('@SYSTEM')] });

describe('editing the directory', () => {
  it('changes only what is given', () => {
    const changed = changeAgent(directory, { name: 'b', restriction: 'hold', host: undefined });
    expect(findAgent(changed, 'b')).toEqual({ ...findAgent(directory, 'b'), restriction: 'hold' });
  });

  it('adds, reprioritizes and removes members', () => {
    const change = { name: 'g', add: [member('b', 2)], reprioritize: [member('a', 1)], remove: ['@SYSTEM'] };
    expect(findAgent(changeGroup(directory, change), 'g')).toMatchObject({
      members: [member('a', 1), member('b', 2)],
    });
  });

  it('takes a deleted agent out of its groups', () => {
    expect(findAgent(deleteAgent(directory, 'agent', 'a'), 'g')).toMatchObject({
      members: [member('@SYSTEM')],
    });
  });

  it('defines an agent for an invited host, unless the name is taken', () => {
    expect(findAgent(invite(directory, 'c', undefined), 'c')).toMatchObject({
      host: 'c',
      bands: [{ maxJobs: 5 }],
    });
    expect(findAgent(invite(directory, 'b', undefined), 'b')).toMatchObject({ host: 'h' });
  });

  it.each([
    ['already exists', () => addAgent(directory, { name: 'g' })],
    ['already exists', () => addGroup(directory, { name: '@SYSTEM' })],
    ['no execution agent "g"', () => addGroup(directory, { name: 'nested', members: [member('g')] })],
    ['already a member', () => changeGroup(directory, { name: 'g', add: [member('a')] })],
    ['not a member', () => changeGroup(directory, { name: 'g', remove: ['b'] })],
    ['no execution agent group "a"', () => deleteAgent(directory, 'group', 'a')],
    ['cannot be deleted', () => deleteAgent(directory, 'agent', '@SYSTEM')],
    ['given another', () => changeAgent(directory, { name: '@SYSTEM', host: 'h' })],
  ])('refuses with "%s"', (words, edit) => {
    expect(edit).toThrow(words);
  });
});
