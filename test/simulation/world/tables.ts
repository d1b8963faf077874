/** The rows of one scheduler service, kept as JSON text so that nothing in memory is shared with a manager. */
import type { Commit, RunRows, StoredRows } from '../../../packages/store/src/index.ts';

const KEYED = [
  'definitions',
  'units',
  'registrations',
  'occurrenceRecords',
  'releases',
  'runs',
  'dispatches',
  'queuedJobs',
  'timers',
  'connectorCalls',
] as const;

export class Tables {
  private control = 'null';
  private readonly keyed = Object.fromEntries(KEYED.map((name) => [name, new Map<string, string>()]));
  private readonly unitRuns = new Map<string, Map<string, string>>();

  write(commit: Commit): void {
    this.control = JSON.stringify(commit.control);
    for (const name of KEYED) {
      for (const [key, row] of commit[name]) {
        if (row === undefined) this.keyed[name].delete(key);
        else this.keyed[name].set(key, JSON.stringify(row));
      }
    }
    for (const [execId, run] of commit.runs) if (!run) this.unitRuns.delete(execId);
    for (const { execId, path, body } of commit.unitRuns)
      this.unitRuns.set(execId, (this.unitRuns.get(execId) ?? new Map()).set(path, JSON.stringify(body)));
  }

  definition(id: string): unknown {
    return JSON.parse(this.keyed.definitions.get(id));
  }

  service(): StoredRows {
    // A table has no order, so none is relied on.
    const rows = (name) => [...this.keyed[name]].reverse().map(([key, text]) => [key, JSON.parse(text)]);
    const bodies = (name) => rows(name).map(([, body]) => body);
    return {
      control: JSON.parse(this.control),
      units: rows('units').map(([path, id]) => ({ path, id, body: this.definition(id) })),
      releases: rows('releases').map(([path, { definitionId: id = null, body }]) => ({
        path,
        body,
        id,
        definition: id && this.definition(id),
      })),
      registrations: bodies('registrations'),
      occurrenceRecords: bodies('occurrenceRecords'),
      runs: bodies('runs').map(({ body }) => body),
      dispatches: bodies('dispatches'),
      queuedJobs: bodies('queuedJobs'),
      timers: bodies('timers'),
      connectorCalls: bodies('connectorCalls'),
    };
  }

  runs(execIds: readonly string[]): RunRows {
    return {
      definitionIds: execIds.flatMap((execId) => {
        const id = JSON.parse(this.keyed.runs.get(execId) ?? '{}').definitionId;
        return id === undefined ? [] : [{ execId, id }];
      }),
      unitRuns: execIds.flatMap((execId) =>
        [...(this.unitRuns.get(execId) ?? [])].map(([path, text]) => ({
          execId,
          path,
          body: JSON.parse(text),
        })),
      ),
    };
  }
}
