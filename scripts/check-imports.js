// Holds the rules of .dependency-cruiser.js, and forbids circles between the top folders of a package.
import { cruise, format } from 'dependency-cruiser';
import config from '../.dependency-cruiser.js';

const { enhancedResolveOptions, ...options } = config.options;
const { output } = await cruise(
  ['packages'],
  { ...options, validate: true, ruleSet: config },
  enhancedResolveOptions,
);

/** A file directly under src/ counts as a folder of its own. */
const folderOf = (file) => /^packages\/[^/]+\/src\/[^/]+/.exec(file)?.[0];

/** For each folder, the others that it imports, each with one import as an example. */
const imports = new Map();
for (const { source, dependencies } of output.modules) {
  const from = /\.(test|fixture)\.ts$/.test(source) ? undefined : folderOf(source);
  for (const { resolved } of from ? dependencies : []) {
    const to = folderOf(resolved);
    if (to && to !== from)
      imports.set(from, (imports.get(from) ?? new Map()).set(to, `${source} -> ${resolved}`));
  }
}

const cleared = new Set();
function circleFrom(trail) {
  const folder = trail.at(-1);
  if (trail.indexOf(folder) < trail.length - 1) return trail.slice(trail.indexOf(folder));
  for (const next of cleared.has(folder) ? [] : (imports.get(folder)?.keys() ?? [])) {
    const circle = circleFrom([...trail, next]);
    if (circle) return circle;
  }
  cleared.add(folder);
  return undefined;
}

const circle = [...imports.keys()].reduce((found, folder) => found ?? circleFrom([folder]), undefined);
if (circle) {
  console.error('These imports make a circle between folders:');
  for (const [at, to] of circle.slice(1).entries()) console.error(`  ${imports.get(circle[at]).get(to)}`);
}
console.log((await format(output, { outputType: 'err' })).output.trim());
if (circle || output.summary.error > 0) process.exitCode = 1;
