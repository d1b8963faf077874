import { writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { build } from 'esbuild';

const ENTRY = 'packages/console/src/main.tsx';
const WORKER = 'packages/console/src/calendar/what-if/rehearsal-worker.ts';

/** Bundles the console for browsers. Each lazily imported page is a file of its own; all styles are in one. */
export async function bundleConsole(outdir) {
  const options = {
    outdir: `${outdir}/assets`,
    entryNames: '[name]-[hash]',
    bundle: true,
    minify: true,
    format: 'esm',
    target: ['chrome123', 'firefox124', 'safari17.5'],
    loader: { '.svg': 'file' },
    // core-model names them in files that the console does not use.
    external: ['encoding-japanese', 'iconv-lite'],
    metafile: true,
    logLevel: 'warning',
  };
  const asset = (file) => `/assets/${basename(file)}`;
  const worker = await build({ ...options, entryPoints: [WORKER] });
  const result = await build({
    ...options,
    entryPoints: [ENTRY],
    splitting: true,
    define: { REHEARSAL_WORKER_URL: JSON.stringify(asset(Object.keys(worker.metafile.outputs)[0])) },
  });
  const outputs = Object.entries(result.metafile.outputs);
  const [script, { cssBundle }] = outputs.find(([, { entryPoint }]) => entryPoint === ENTRY);
  const [icon] = outputs.find(([file]) => /\/icon-\w+\.svg$/.test(file));
  writeFileSync(
    `${outdir}/index.html`,
    `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Yakan</title>
<link rel="icon" href="${asset(icon)}">
<link rel="stylesheet" href="${asset(cssBundle)}">
<script type="module" src="${asset(script)}"></script>
</head>
<body><noscript>The console needs JavaScript. コンソールには JavaScript が必要です。</noscript></body>
</html>
`,
  );
  return { metafile: { outputs: { ...worker.metafile.outputs, ...result.metafile.outputs } } };
}
