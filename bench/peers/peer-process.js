// Usage: node peer-process.js PEER DATABASE_URL WIDTH
// Keeps one peer running, as a service is, and answers each workload that it is sent with the time taken.
// It loads nothing else, since a job costs a peer one fork of this process, which grows with its memory.
import { spawn } from 'node:child_process';

const [name, databaseUrl, width] = process.argv.slice(2);

function shell(command) {
  if (command === '') return Promise.resolve();
  return new Promise((resolve, reject) => {
    spawn('/bin/sh', ['-c', command], { stdio: 'ignore' })
      .on('error', reject)
      .on('exit', (code) => (code === 0 ? resolve() : reject(new Error(`${command} exited ${code}`))));
  });
}

const { default: start } = await import(`./${name}.js`);
const runners = await start({ databaseUrl, shell, width: Number(width) });

process.on('message', async ({ shape, commands }) => {
  const startedAt = performance.now();
  await runners[shape](commands);
  process.send(performance.now() - startedAt);
});
process.on('disconnect', () => process.exit());
process.send('ready');
