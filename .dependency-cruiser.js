const tests = '\\.(test|fixture)\\.ts$';

/** The packages that each package may import. */
const allowed = {
  'core-model': [],
  'definition-parser': ['core-model'],
  scheduler: ['core-model'],
  events: ['core-model'],
  store: ['core-model'],
  executor: ['core-model', 'events'],
  server: ['core-model', 'definition-parser', 'events', 'scheduler', 'store'],
  console: ['core-model', 'definition-parser', 'events', 'scheduler', 'server'],
};

export default {
  forbidden: [
    ...Object.entries(allowed).map(([name, others]) => ({
      name: `imports-of-${name}`,
      severity: 'error',
      from: { path: `^packages/${name}/`, pathNot: tests },
      to: { path: '^packages/', pathNot: `^packages/(${[name, ...others].join('|')})/` },
    })),
    {
      name: 'pure-packages-touch-nothing',
      severity: 'error',
      from: { path: '^packages/(core-model|definition-parser|events|scheduler|console)/', pathNot: tests },
      to: { dependencyTypes: ['core'] },
    },
    {
      name: 'only-hosting-and-rehearsal-load-the-engine',
      severity: 'error',
      from: { path: '^packages/cli/', pathNot: ['^packages/cli/src/(hosting|rehearsal|assessment)/', tests] },
      to: { path: '^packages/(scheduler|store|executor|server)/', dependencyTypesNot: ['type-only'] },
    },
    {
      name: 'the-console-knows-only-the-types-of-the-server',
      severity: 'error',
      from: { path: '^packages/console/', pathNot: tests },
      to: { path: '^packages/server/', dependencyTypesNot: ['type-only'] },
    },
    {
      name: 'packages-are-entered-by-their-index',
      severity: 'error',
      from: { path: '^packages/([^/]+)/', pathNot: tests },
      to: { path: '^packages/', pathNot: ['^packages/$1/', '^packages/[^/]+/src/index\\.ts$'] },
    },
    {
      name: 'source-imports-no-test',
      severity: 'error',
      from: { path: '^packages/', pathNot: tests },
      to: { path: tests },
    },
    {
      name: 'no-cycles',
      severity: 'error',
      from: {},
      to: { circular: true, viaOnly: { dependencyTypesNot: ['type-only'] } },
    },
    { name: 'no-unresolved', severity: 'error', from: {}, to: { couldNotResolve: true } },
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'node', 'default'] },
  },
};
