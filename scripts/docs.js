// Writes the files that are derived from the code's tables: two pages, the OpenAPI document, and the
// package's list of commands.
// With --check it writes nothing, and fails if one of them is stale.
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { format, resolveConfig } from 'prettier';
import { BUNDLE_OPTIONS } from './bundle-options.js';
import { classicCommandNames } from './command-names.js';
import { OPENAPI_FILE, openApiDocument } from './openapi.js';

async function pages() {
  const outdir = 'node_modules/.cache/yakan-reference';
  rmSync(outdir, { recursive: true, force: true });
  const entryPoints = ['scripts/reference/pages.ts'];
  await build({ ...BUNDLE_OPTIONS, entryPoints, outdir });
  process.env.LC_ALL = 'C';
  const { referencePages } = await import(pathToFileURL(resolve(outdir, 'pages.mjs')));
  return Promise.all(
    Object.entries({
      ...(await referencePages()),
      [OPENAPI_FILE]: JSON.stringify(await openApiDocument()),
    }).map(async ([filepath, text]) => [
      filepath,
      await format(text, { ...(await resolveConfig(filepath)), filepath }),
    ]),
  );
}

async function manifests() {
  const names = [...(await classicCommandNames()), 'yakan'];
  const bin = Object.fromEntries(names.map((name) => [name, `dist/${name}.js`]));
  const withBin = (file, manifestOf) => {
    const json = JSON.parse(readFileSync(file, 'utf8'));
    manifestOf(json).bin = bin;
    return [file, `${JSON.stringify(json, undefined, 2)}\n`];
  };
  return [withBin('package.json', (json) => json), withBin('package-lock.json', (json) => json.packages[''])];
}

for (const [file, text] of [...(await pages()), ...(await manifests())]) {
  if (existsSync(file) && readFileSync(file, 'utf8') === text) continue;
  if (process.argv.includes('--check')) {
    console.error(`${file} is stale. Run \`npm run docs\`.`);
    process.exitCode = 1;
  } else {
    writeFileSync(file, text);
  }
}
