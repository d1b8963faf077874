import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const LIBRARY_FOLDER = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/;
const NOTICE_FILE = /^(licen[cs]e|copying|notice)/i;

/** The licences of the libraries whose code is in the bundle, which must travel with it. */
export function licenceNotices(outputs) {
  const inputs = Object.values(outputs).flatMap((output) => Object.keys(output.inputs));
  const folders = new Set(inputs.flatMap((input) => LIBRARY_FOLDER.exec(input) ?? []));
  const notices = new Set([...folders].map(noticeOf).sort());
  return ['Yakan includes the following libraries.\n', ...notices].join(`\n${'-'.repeat(78)}\n`);
}

function noticeOf(folder) {
  const read = (name) => readFileSync(join(folder, name), 'utf8').trim();
  const { name, version, license, author } = JSON.parse(read('package.json'));
  const files = readdirSync(folder);
  const texts = files.filter((file) => NOTICE_FILE.test(file)).map(read);
  if (texts.length === 0) {
    // Some libraries keep the text at the end of their README, and some only name their author.
    const readme = files.find((file) => /^readme/i.test(file));
    const section = readme && /^#+ *licen[cs]e[^]*/im.exec(read(readme));
    texts.push(section ? section[0] : `Copyright (c) ${author?.name ?? author ?? `the authors of ${name}`}`);
  }
  return `${name} ${version} (${license})\n\n${texts.join('\n\n')}\n`;
}
