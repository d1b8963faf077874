import { availableParallelism, cpus, loadavg, totalmem, type } from 'node:os';

/**
 * @typedef {{ under: number } | { over: number } | { ratio: number } | { leastRatio: number }} Target
 * For the median: a value, or at most or at least a multiple of the peer's.
 *
 * @typedef {{ name: string, samples: number[] }} Peer Measured in the same run, on the same machine.
 *
 * @typedef {object} Figure
 * @property {string} name
 * @property {string} unit Of every list of samples, such as `ms`.
 * @property {number[]} samples
 * @property {Peer} [peer] The one that a target is set against.
 * @property {Peer[]} [otherPeers] Each is printed on a line of its own.
 * @property {Target} [target] Must be reached.
 * @property {Target} [goal] Hoped for. Missing it does not fail the run.
 */

export function median(samples) {
  const sorted = samples.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

const number = (value) => value.toLocaleString('en-US', { maximumSignificantDigits: 3 });
const ratioOf = ({ samples, peer }) => (peer ? median(samples) / median(peer.samples) : NaN);

/** @returns {{ words: string, holds: boolean }} */
function judge(figure, target) {
  const [value, ratio, { unit }] = [median(figure.samples), ratioOf(figure), figure];
  if ('under' in target)
    return { words: `under ${number(target.under)} ${unit}`, holds: value < target.under };
  if ('over' in target) return { words: `over ${number(target.over)} ${unit}`, holds: value > target.over };
  if ('ratio' in target) return { words: `at most ${target.ratio}×`, holds: ratio <= target.ratio };
  return { words: `at least ${target.leastRatio}×`, holds: ratio >= target.leastRatio };
}

/** @param {Figure} figure */
export function isMet(figure) {
  return !figure.target || judge(figure, figure.target).holds;
}

function verdict(figure, target) {
  if (!target) return '';
  const { words, holds } = judge(figure, target);
  return `${words}: ${holds ? 'met' : '**missed**'}`;
}

function spread(samples, unit) {
  return `${number(median(samples))} ${unit} (${number(Math.min(...samples))}–${number(Math.max(...samples))})`;
}

/** @param {Figure[]} figures */
export function figureTable(figures) {
  const rows = figures.flatMap((figure) => {
    const { name, unit, samples, otherPeers = [], target, goal } = figure;
    const beside = (peer) => {
      const ratio = ratioOf({ samples, peer });
      return [
        peer ? `${peer.name}: ${spread(peer.samples, unit)}` : '',
        Number.isFinite(ratio) ? `${number(ratio)}×` : '-',
      ];
    };
    const own = [name, String(samples.length), spread(samples, unit)];
    return [
      [...own, ...beside(figure.peer), verdict(figure, target), verdict(figure, goal)],
      ...otherPeers.map((peer) => ['', '', '', ...beside(peer), '', '']),
    ];
  });
  const titles = ['What', 'Samples', 'Median (range)', 'Peer', 'Ratio', 'Must reach', 'Goal'];
  const widths = titles.map((title, column) =>
    Math.max(title.length, ...rows.map((row) => row[column].length)),
  );
  const line = (cells) => `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`;
  return [titles, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('\n');
}

const loadAtStart = loadavg()[0];

export function describeMachine() {
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
  return `${availableParallelism()} cores of ${cpus()[0]?.model}, ${memory}, ${type()}, Node ${process.versions.node}; load ${loadAtStart.toFixed(1)} at the start.`;
}
