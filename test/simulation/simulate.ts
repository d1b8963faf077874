import { checkMorning, unfinished } from './checks/morning.ts';
import { holds, Witness } from './checks/witness.ts';
import { Cluster } from './cluster.ts';
import { drawEstate } from './estate.ts';
import { Nemesis } from './nemesis.ts';
import { Operator } from './operator.ts';
import { scene } from './scene.ts';
import { Database } from './world/database.ts';
import { Network } from './world/network.ts';
import { World } from './world/world.ts';

const SECOND = 1000;
/** Well over every time-out and back-off of the product. */
const CALM_MS = 300 * SECOND;

/** One night: set-up, a stretch of faults and meddling, and then calm in which everything must finish. */
export async function simulate(seed: number): Promise<World> {
  const world = World.begin(seed);
  const { dice } = world;
  const estate = drawEstate(dice);
  world.note('estate', JSON.stringify(estate));
  const witness = new Witness(estate);
  Object.assign(scene, { witness, network: new Network(), database: new Database(witness) });
  const cluster = new Cluster(estate);
  const operator = new Operator(estate);
  const check = () => {
    for (const machine of cluster.machines) if (machine.disk.isFull) witness.truthEndangered(machine);
  };

  let isSetUp = false;
  world.after(0, operator.process, () => operator.setUp(cluster).then(() => (isSetUp = true)));
  await world.run(2900, check, () => isSetUp);
  holds(isSetUp, 'a service starts', 'not before the first run is due');

  if (world.violation) return world;

  const nemesis = new Nemesis(cluster);
  const { stormMs } = estate;
  const [faultRate, meddlingRate] = [dice.pick([0.1, 0.2, 0.4]), dice.pick([0, 0.1, 0.2])];
  const meddle = () => void operator.meddle();
  witness.onMoment = () => {
    if (dice.chance(faultRate)) world.after(dice.spread(1, 300) - 1, undefined, () => nemesis.strike());
    if (dice.chance(meddlingRate)) world.after(dice.spread(1, 3000), operator.process, meddle);
  };
  for (let count = dice.between(1, 2); count > 0; count--) {
    world.after(dice.spread(1, stormMs), operator.process, () => void operator.enter());
    world.after(dice.between(0, stormMs), undefined, () => nemesis.strike());
  }
  await world.run(world.now + stormMs, check);

  witness.onMoment = () => undefined;
  nemesis.relent();
  const rest = () => unfinished(witness, cluster.spoolRecords());
  for (const end = world.now + CALM_MS; rest() && world.now < end && !world.violation;) {
    // Clocks are set right, and hurried on to the next rule or retry.
    const latest = Math.max(...cluster.machines.map(({ latestWallTime }) => latestWallTime)) + 15 * SECOND;
    for (const machine of cluster.machines) machine.setClock(latest - machine.wallTime);
    await world.run(world.now + SECOND, check);
  }
  if (world.violation) return world;
  holds(!rest(), 'everything ends once the faults do', rest());
  checkMorning(estate, witness, world.counts.has('clock jump'));
  for (const name of operator.refused)
    holds(!witness.requests.has(name), 'what is refused is not done', name);
  return world;
}
