// Writes the files that are derived from the code: the registry of classic commands, the reference pages,
// the OpenAPI document, and the package's list of commands.
// With --check it writes nothing, and fails if one of them is stale.
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { format, resolveConfig } from 'prettier';
import { BUNDLE_OPTIONS } from './bundle-options.js';
import { CLASSIC_FILES, CLASSIC_FOLDER, registrySource } from './classic-commands.js';
import { OPENAPI_FILE, openApiDocument } from './openapi.js';

async function pages() {
  const outdir = 'node_modules/.cache/yakan-reference';
  rmSync(outdir, { recursive: true, force: true });
  await build({ ...BUNDLE_OPTIONS, entryPoints: ['scripts/reference/pages.ts'], outdir });
  const { referencePages } = await import(pathToFileURL(resolve(outdir, 'pages.mjs')));
  return Object.entries(await referencePages(CLASSIC_FILES));
}

function manifests() {
  const names = [...CLASSIC_FILES.map(({ name }) => name), 'yakan'];
  const bin = Object.fromEntries(names.map((name) => [name, `dist/${name}.js`]));
  const withBin = (file, manifestOf) => {
    const json = JSON.parse(readFileSync(file, 'utf8'));
    manifestOf(json).bin = bin;
    return [file, `${JSON.stringify(json, undefined, 2)}\n`];
  };
  return [withBin('package.json', (json) => json), withBin('package-lock.json', (json) => json.packages[''])];
}

function write(file, text) {
  if (existsSync(file) && readFileSync(file, 'utf8') === text) return;
  if (process.argv.includes('--check')) {
    console.error(`${file} is stale. Run \`npm run docs\`.`);
    process.exitCode = 1;
  } else {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text);
  }
}

async function writeFormatted(filepath, text) {
  write(filepath, await format(text, { ...(await resolveConfig(filepath)), filepath }));
}

// The registry comes first, since the pages are made from it.
await writeFormatted(`${CLASSIC_FOLDER}/registry.ts`, registrySource());
for (const [file, text] of await pages()) await writeFormatted(file, text);
await writeFormatted(OPENAPI_FILE, JSON.stringify(await openApiDocument()));
for (const [file, text] of manifests()) write(file, text);
