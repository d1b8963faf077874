import { hostname } from 'node:os';
import { createTestFolder } from '../../../../test/support/folders.ts';
import { readUnitOperand, type SharedValues } from './unit-operand.ts';

const YAKAN_HOME = createTestFolder();
const read = (operand: string, shared: SharedValues = {}, env = {}) =>
  readUnitOperand(operand, true, shared, { YAKAN_HOME, ...env });

it.each([
  ['/g/net', { unit: '/g/net' }],
  ['/', { unit: '/' }],
  ['net', { unit: '/net' }],
  ['/g/夜間 #1/', { unit: '/g/夜間 #1' }],
  ['/g/*', { unit: '/g/*' }],
  ['SVC:/g', { service: 'SVC', unit: '/g' }],
  [':/g', { unit: '/g' }],
  ['JP1_HOSTNAME_DEFAULT:SVC:/g', { service: 'SVC', unit: '/g' }],
  ['localhost:SVC:/g', { service: 'SVC', unit: '/g' }],
  [`${hostname().toUpperCase()}::/g`, { unit: '/g' }],
  ['net:@A101', { unit: '/net', generation: { execId: '@A101' } }],
  ['SVC:net:@10A200', { service: 'SVC', unit: '/net', generation: { execId: '@10A200' } }],
  ['localhost:SVC:/g/a@b:@A100', { service: 'SVC', unit: '/g/a@b', generation: { execId: '@A100' } }],
])('reads %s', (operand, target) => {
  expect(read(operand)).toEqual({ select: {}, ...target });
});

it('takes the service from the operand, then -F, then AJSCONF', () => {
  const env = { AJSCONF: 'CONF' };
  expect(read('OWN:/a', { F: 'F' }, env).service).toBe('OWN');
  expect(read('/a', { F: 'F' }, env).service).toBe('F');
  expect(read('/a', {}, env).service).toBe('CONF');
  expect(read('/a', {}, { AJSCONF: '' }).service).toBeUndefined();
});

it('resolves only relative names against AJSPATH', () => {
  expect(read('net/job', {}, { AJSPATH: '/g/' }).unit).toBe('/g/net/job');
  expect(read('/net', {}, { AJSPATH: '/g' }).unit).toBe('/net');
});

it('passes the selection on, with -T over -N', () => {
  expect(read('/a', { R: true, L: true, E: false, T: true, N: true, B: '20270501001' })).toEqual({
    unit: '/a',
    select: { recursive: true, registered: false, only: 'root-jobnets' },
    generation: { registrationNumber: '20270501001' },
  });
  expect(read('/a', { E: true, J: true }).select).toEqual({ registered: true, only: 'jobs' });
});

it('reads AJSAUTOJUDGE only in a command that has -X', () => {
  const env = { AJSAUTOJUDGE: 'NO' };
  expect(read('/a', { X: 'yes' }, env).autoSelect).toBe('yes');
  expect(read('/a', { X: undefined }, env).autoSelect).toBe('no');
  expect(read('/a', {}, env).autoSelect).toBeUndefined();
});

it.each([
  ['', {}, {}, 'The unit name is empty.'],
  ['SVC:', {}, { AJSPATH: '/g' }, 'The unit name is empty.'],
  [':@A100', {}, {}, 'The unit name is empty.'],
  ['/a:@', {}, {}, 'An execution ID looks like @A101.'],
  ['/a:@A100', { B: '20270501001' }, {}, 'not both'],
  ['other:SVC:/a', {}, {}, 'names the host other'],
  ['/a', {}, { AJSMANAGERHOST: 'other' }, 'AJSMANAGERHOST names the host other'],
  ['localhost::/a', {}, { YAKAN_URL: 'http://batch.example' }, 'the manager in use is on batch.example'],
])('refuses %j with %j and %j', (operand, shared, env, message) => {
  expect(() => read(operand, shared, env)).toThrow(message);
});

it('accepts a logical name of this host, but not as that of a manager elsewhere', () => {
  const env = { YAKAN_LOGICAL_HOSTS: 'LHost, batch.example' };
  expect([read('lhost::/a', {}, env).unit, read('batch::/a', {}, env).unit]).toEqual(['/a', '/a']);
  expect(() => read('other::/a', {}, env)).toThrow('names the host other');
  expect(() => read('lhost::/a', {}, { ...env, YAKAN_URL: 'http://far.example' })).toThrow(
    'is on far.example',
  );
});

it('accepts the host of YAKAN_URL', () => {
  expect(read('batch::/a', {}, { YAKAN_URL: 'http://batch.example:22252' }).unit).toBe('/a');
});

it('refuses an execution ID where the command takes none', () => {
  expect(() => readUnitOperand('/a:@A100', false, {}, { YAKAN_HOME })).toThrow('cannot be given here');
});
