import { BARE_NODE, chain, command, timeBeside } from './harness.js';

const YEAR = ['--from', '2027-01-01', '--to', '2027-12-31', '--tz', 'Asia/Tokyo', '--json'];

async function year(name, jobnets, under, samples) {
  const daily = (_, index) =>
    chain(`net${index}`, Array(10).fill('true'), 'sd=2027/01/01;st=22:00;cy=(1,d);');
  const input = Array.from({ length: jobnets }, daily).join('');
  const run = () => command('yakan', ['rehearse', '-', ...YEAR], { input, stdout: 'ignore' });
  return { name, target: { under }, ...(await timeBeside(BARE_NODE, samples, run)) };
}

export default async function measure({ samples }) {
  return [
    await year('`yakan rehearse --json`: a year of one daily jobnet of 10 jobs', 1, 1000, samples ?? 7),
    await year('`yakan rehearse --json`: a year of 100 such jobnets', 100, 30_000, samples ?? 2),
  ];
}
