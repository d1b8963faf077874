export default {
  testEnvironment: 'node',
  roots: ['<rootDir>/packages', '<rootDir>/test'],
  testMatch: ['**/*.test.ts'],
  globalSetup: '<rootDir>/test/support/global-setup.ts',
  globalTeardown: '<rootDir>/test/support/global-teardown.ts',
  extensionsToTreatAsEsm: ['.ts'],
  transform: { '\\.ts$': ['@swc/jest', { jsc: { target: 'es2023' } }] },
  // Tests wait for conditions, so this only bounds a hang on a loaded machine.
  testTimeout: 120_000,
  // Many tests wait for processes, so a worker more than there are cores keeps them busy.
  maxWorkers: 3,
  // A worker has grown large by the end, and takes longer than the default half second to exit.
  workerGracefulExitTimeout: 10_000,
};
