const tests = '\\.(test|fixture)\\.ts$';

/** The packages that each package may import. */
const allowed = {
  'core-model': [],
  'definition-parser': ['core-model'],
  system: ['core-model'],
  protocol: ['core-model', 'system'],
  scheduler: ['core-model', 'protocol'],
  events: ['core-model', 'protocol'],
  'definition-tools': ['core-model', 'definition-parser', 'executor', 'protocol', 'scheduler', 'system'],
  store: ['core-model', 'protocol', 'system'],
  executor: ['core-model', 'events', 'protocol', 'system'],
  server: [
    'core-model',
    'definition-parser',
    'definition-tools',
    'events',
    'protocol',
    'scheduler',
    'store',
    'system',
  ],
  service: ['core-model', 'events', 'executor', 'protocol', 'scheduler', 'server', 'store', 'system'],
  console: ['core-model', 'definition-parser', 'events', 'protocol', 'scheduler', 'server'],
};

/** These have no index, so that a command loads only the files that it uses. */
const importedByFile =
  '^packages/(system|protocol|service|definition-tools)/|/settings\\.ts$|-settings\\.ts$';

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
      name: 'commands-load-no-manager',
      severity: 'error',
      from: { path: '^packages/cli/', pathNot: ['^packages/cli/src/yakan/(rehearsal|assess)/', tests] },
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
      to: {
        path: '^packages/',
        pathNot: ['^packages/$1/', '^packages/[^/]+/src/index\\.ts$', importedByFile],
      },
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
      from: { pathNot: tests },
      to: { circular: true },
    },
    { name: 'no-unresolved', severity: 'error', from: {}, to: { couldNotResolve: true } },
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'node', 'default'] },
  },
};
