// Runs the example batch as a new user would, shows what it made, and says what to try next.
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';

const EXAMPLE = 'examples/nightly';
const DEFINITION = `${EXAMPLE}/sales.def`;
const JOBNET = '/販売管理/日次売上';
/** Two rows of one store are bad on purpose, so the batch ends with a warning. */
const EXPECTED_EXIT_CODE = 1;

const heading = (text) =>
  console.log(process.stdout.hasColors?.() ? `\n\x1b[1m${text}\x1b[22m` : `\n${text}`);
const indented = (text) => text.trimEnd().replace(/^(?=.)/gm, '  ');

heading('Running a nightly sales batch, on a PostgreSQL of its own');
console.log(`$ dist/yakan.js run ${DEFINITION} --macro AJS2DIR="$PWD/${EXAMPLE}"\n`);

// Ctrl-C reaches `yakan run` too, which has to kill its jobs before the prompt comes back.
process.on('SIGINT', () => undefined);
const { status } = spawnSync(
  process.execPath,
  ['dist/yakan.js', 'run', DEFINITION, '--macro', `AJS2DIR=${resolve(EXAMPLE)}`],
  // Whatever the user's login scripts do has no part in the demo.
  { stdio: 'inherit', env: { ...process.env, YAKAN_JOB_SHELL: '/bin/sh' } },
);

if (status === null || status > EXPECTED_EXIT_CODE) {
  console.error('\nThe batch did not reach its end.');
  process.exitCode = 1;
} else {
  showFiles(`${EXAMPLE}/out`);
  showNextSteps();
}

function showFiles(folder) {
  if (status === EXPECTED_EXIT_CODE) {
    console.log('\nThe warning is meant: two rows from 大阪店 are bad, and were set aside.');
    console.log('障害通知 is a recovery job, which runs only after a failure.');
  }
  heading(`It made these files in ${folder}/`);
  for (const entry of readdirSync(folder, { withFileTypes: true }).filter((each) => each.isFile())) {
    const lines = readFileSync(`${folder}/${entry.name}`, 'utf8').split('\n').length - 1;
    console.log(`  ${entry.name.padEnd(16)}${String(lines).padStart(3)} lines`);
  }
  heading('report.txt');
  console.log(indented(readFileSync(`${folder}/report.txt`, 'utf8')));
}

function showNextSteps() {
  heading('Try next');
  console.log(
    indented(`\
# Check and run a definition: the smallest one, then an export of your own
dist/yakan.js check examples/hello.def
dist/yakan.js run examples/hello.def --logs

# See on which nights it would run around New Year; no job is started
dist/yakan.js rehearse ${DEFINITION} --from 2026-12-28 --to 2027-01-05

# Run it in a service, with the classic commands
dist/yakan.js start
dist/ajsdefine.js ${DEFINITION}
dist/ajsentry.js -n -c "AJS2DIR:$PWD/${EXAMPLE}" ${JOBNET}
dist/yakan.js watch ${JOBNET}
dist/yakan.js logs ${JOBNET}/売上取込
dist/yakan.js stop`),
  );
  console.log('\ndocs/guide/getting-started.md goes through these steps.');
  heading('See the console, on a busy night of a larger estate');
  console.log(indented('npm run demo:console'));
}
