import { numbers } from './workloads.js';

const JOBNETS_A_GROUP = 100;

/**
 * Definitions as `ajsprint` exports them: the job groups `g0`, `g1`... of up to 100 jobnets `n0`, `n1`...,
 * each a chain of jobs with their icons, comments and end judgments.
 */
export function estate({ jobnets, jobs, jobnetKeys = '', jobKeys }) {
  const unit = (name, lines) => `unit=${name},,jp1admin,;\n{\n\t${lines.join('\n\t')}\n}\n`;
  const job = (net, n) =>
    unit(`j${n}`, ['ty=j;', `cm="step ${n} of batch ${net}";`, jobKeys(net, n), 'wth=4;', 'tho=8;']);
  const jobnet = (net) =>
    unit(`n${net % JOBNETS_A_GROUP}`, [
      `ty=n;${jobnetKeys}`,
      ...numbers(jobs).map((n) => `el=j${n},j,+${80 + 160 * (n % 10)}+${48 + 96 * Math.floor(n / 10)};`),
      ...numbers(jobs - 1).map((n) => `ar=(f=j${n},t=j${n + 1},seq);`),
      ...numbers(jobs).map((n) => job(net, n)),
    ]);
  const group = (g) => {
    const members = numbers(jobnets).slice(g * JOBNETS_A_GROUP, (g + 1) * JOBNETS_A_GROUP);
    const icons = members.map((net) => `el=n${net % JOBNETS_A_GROUP},n,+0+0;`);
    return unit(`g${g}`, ['ty=g;', 'op=mo;op=tu;op=we;op=th;op=fr;', ...icons, ...members.map(jobnet)]);
  };
  return numbers(Math.ceil(jobnets / JOBNETS_A_GROUP))
    .map(group)
    .join('');
}
