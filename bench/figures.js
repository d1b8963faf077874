import { availableParallelism, cpus, loadavg, totalmem, type } from 'node:os';

/**
 * @typedef {object} Figure
 * @property {string} name
 * @property {string} unit Of both lists of samples, such as `ms`.
 * @property {number[]} samples
 * @property {{ name: string, samples: number[] }} peer Measured in the same run, on the same machine.
 * @property {{ under: number } | { ratio: number }} target For the median: a value, or a multiple of the peer's.
 */

function median(samples) {
  const sorted = samples.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

const ratioOf = ({ samples, peer }) => median(samples) / median(peer.samples);

/** @param {Figure} figure */
export function isMet(figure) {
  const { target, samples } = figure;
  return 'under' in target ? median(samples) < target.under : ratioOf(figure) <= target.ratio;
}

const number = (value) => value.toLocaleString('en-US', { maximumSignificantDigits: 3 });

function spread(samples, unit) {
  return `${number(median(samples))} ${unit} (${number(Math.min(...samples))}–${number(Math.max(...samples))})`;
}

/** @param {Figure[]} figures */
export function figureTable(figures) {
  const rows = figures.map((figure) => {
    const { name, unit, samples, peer, target } = figure;
    return [
      name,
      String(samples.length),
      spread(samples, unit),
      `${peer.name}: ${spread(peer.samples, unit)}`,
      Number.isFinite(ratioOf(figure)) ? `${number(ratioOf(figure))}×` : '-',
      'under' in target ? `under ${number(target.under)} ${unit}` : `at most ${target.ratio}×`,
      isMet(figure) ? 'met' : '**missed**',
    ];
  });
  const titles = ['What', 'Samples', 'Median (range)', 'Peer', 'Ratio', 'Target', 'Result'];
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
