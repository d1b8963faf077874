/** Draws the faults. Each seed uses only some kinds, since all at once would leave little time for any work. */
import type { Cluster } from './cluster.ts';
import { scene } from './scene.ts';
import { FAIR } from './world/network.ts';
import { world } from './world/world.ts';

const MINUTE = 60_000;

export class Nemesis {
  private readonly mendings = new Set<() => void>();
  private readonly kinds: string[];
  private isOver = false;

  private readonly faults: Record<string, () => string | undefined> = {
    SIGKILL: () => this.onProgram((process) => process.end()),
    'SIGKILL armed': () => this.onProgram((process) => (process.fuse = world.dice.between(0, 12))),
    SIGSTOP: () =>
      this.onProgram((process) => {
        process.stop();
        this.mendLater(() => process.resume());
      }),
    'shut down': () => {
      const program = world.dice.pick(this.cluster.programs);
      program.shutDown();
      return program.name;
    },
    'database killed': () => {
      scene.database.crash();
      this.mendLater(() => scene.database.restart());
      return '';
    },
    'power cut': () =>
      this.onMachine((machine) => {
        scene.witness.truthEndangered(machine);
        machine.cutPower();
      }),
    'supervisor killed': () =>
      this.onMachine((machine) => {
        scene.witness.truthEndangered(machine);
        [...machine.processes.values()].find(({ name }) => name === 'supervisor')?.end();
      }),
    'disk full': () =>
      this.onMachine((machine) => {
        machine.disk.isFull = true;
        this.mendLater(() => (machine.disk.isFull = false));
      }),
    partition: () =>
      this.onMachine((machine) => {
        const others = [...this.cluster.machines, scene.database.machine].filter(
          (other) => other !== machine,
        );
        const other = world.dice.pick(others);
        machine.cutOffFrom.add(other);
        this.mendLater(() => machine.cutOffFrom.delete(other));
      }),
    'clock jump': () =>
      this.onMachine((machine) =>
        machine.setClock(world.dice.pick([1, 1, -1]) * world.dice.spread(500, 180 * MINUTE)),
      ),
  };

  constructor(private readonly cluster: Cluster) {
    const { dice } = world;
    this.kinds = Object.keys(this.faults).filter(() => dice.chance(0.35));
    const rate = () => dice.pick([0, 0, 0.03, 0.15]);
    scene.network.weather = { loss: rate(), repeat: rate(), delay: rate() };
    scene.database.weather = { loss: rate() / 2, delay: rate() / 2 };
  }

  strike(): void {
    if (this.isOver || this.kinds.length === 0) return;
    const kind = world.dice.pick(this.kinds);
    world.note(kind, this.faults[kind]());
  }

  /** From here on nothing goes wrong, so everything must come to an end. */
  relent(): void {
    world.note('faults end');
    this.isOver = true;
    for (const mend of this.mendings) mend();
    scene.network.weather = FAIR;
    scene.database.weather = FAIR;
    this.cluster.restartsSlowly = false;
    for (const program of this.cluster.programs) {
      program.process.fuse = Infinity;
      program.start();
    }
  }

  private onProgram(act): string {
    const program = world.dice.pick(this.cluster.programs);
    act(program.process);
    return program.name;
  }

  private onMachine(act): string {
    const machine = world.dice.pick(this.cluster.machines);
    act(machine);
    return machine.name;
  }

  private mendLater(mend: () => void): void {
    const once = () => this.mendings.delete(once) && mend();
    this.mendings.add(once);
    world.after(world.dice.spread(50, 30_000), undefined, once);
  }
}
