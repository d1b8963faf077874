import type { UnitSource } from '@yakan/core-model';
import { parse } from '../definition.fixture.ts';
import { withChildren, withChildRenamed, withoutChildren } from './edit-children.ts';
import { removeParameter, setParameter } from './edit-parameters.ts';

const source = (lines: string) => parse(`unit=a;{${lines}}`).units[0]!.source;
const lines = ({ parameters }: UnitSource) => parameters.map(({ key, value }) => `${key}=${value};`).join('');

describe('setParameter', () => {
  it.each([
    ['ty=n;rg=1;mp=y;', 'rg', '5', 'ty=n;rg=5;mp=y;'],
    ['ty=n;', 'rg', '5', 'ty=n;rg=5;'],
    ['ty=n;shd=5;shd=5,2;', 'shd', '1,9', 'ty=n;shd=1,9;shd=5,2;'],
    ['ty=n;st=1,1:00;rg=1;', 'st', '2,2:00', 'ty=n;st=1,1:00;st=2,2:00;rg=1;'],
    ['ty=g;op=2027/5/1;op=mo;', 'op', '2027/05/01', 'ty=g;op=2027/05/01;op=mo;'],
    ['ty=j;env="A=1";env="B=2";', 'env', '"A=3"', 'ty=j;env="A=3";env="B=2";'],
    ['ty=n;ar=(f=a,t=b);', 'ar', '(f=a,t=b,con)', 'ty=n;ar=(f=a,t=b,con);'],
  ])('turns %s by %s=%s into %s', (before, key, value, after) => {
    expect(lines(setParameter(source(before), key, value))).toBe(after);
  });
});

describe('removeParameter', () => {
  const net = source('ty=n;st=1:00;st=2,2:00;ar=(f=a, t=b,con);ar=(f=b,t=c);');

  it('removes a whole key, one rule, or one value however it is spelt', () => {
    expect(lines(removeParameter(net, 'ar'))).toBe('ty=n;st=1:00;st=2,2:00;');
    expect(lines(removeParameter(net, 'st', { rule: 1 }))).toContain('ty=n;st=2,2:00;ar=');
    expect(lines(removeParameter(net, 'ar', { value: '(f=a,t=b)' }))).toContain('2:00;ar=(f=b,t=c);');
  });
});

describe("a parent's lines about its children", () => {
  const net = source('ty=n;sz=2x1;el=a,j,+80+48;el=b,j,+240+48;ar=(f=a,t=b,con);');

  it('place a new child on a free spot, and a replaced one where it was', () => {
    expect(lines(withChildren(net, [{ name: 'c', type: 'pj' }]))).toBe(
      'ty=n;sz=2x2;el=a,j,+80+48;el=b,j,+240+48;el=c,pj,+80+144;ar=(f=a,t=b,con);',
    );
    expect(lines(withChildren(net, [{ name: 'b', type: 'n' }]))).toContain('+48;el=b,n,+240+48;ar=');
    expect(lines(withChildren(source('ty=g;'), [{ name: 'n', type: 'n' }]))).toBe('ty=g;el=n,n,+0+0;');
  });

  it('go with the child', () => {
    expect(lines(withoutChildren(net, ['b']))).toBe('ty=n;sz=2x1;el=a,j,+80+48;');
  });

  it('follow its new name', () => {
    expect(lines(withChildRenamed(net, 'a', 'z'))).toBe(
      'ty=n;sz=2x1;el=z,j,+80+48;el=b,j,+240+48;ar=(f=z,t=b,con);',
    );
  });
});
