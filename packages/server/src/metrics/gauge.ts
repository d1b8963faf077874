import { Gauge, type Registry } from 'prom-client';

export type Sample = readonly [labels: Readonly<Record<string, string>>, value: number | boolean];

/** A gauge that is read at each scrape. What is no longer among the samples is no longer shown. */
export function addGauge(
  registry: Registry,
  name: string,
  help: string,
  labelNames: readonly string[],
  samples: () => readonly Sample[],
): void {
  const gauge: Gauge = new Gauge({
    name,
    help,
    labelNames,
    registers: [],
    collect() {
      gauge.reset();
      for (const [labels, value] of samples()) gauge.set(labels, Number(value));
    },
  });
  registry.registerMetric(gauge);
}

export const LATENCY_BUCKETS = [0.001, 0.005, 0.025, 0.1, 0.5, 1, 5, 30, 300];
