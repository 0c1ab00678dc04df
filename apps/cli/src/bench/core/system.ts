/** The system that the core's benchmarks run on. */
import { type SystemPlan, systemPlanSchema } from '@talkpath/system-plan';
import { type GroupId, groupId, type SiteId, type UnitId, unitId } from '@talkpath/trunking';

const RADIOS_PER_SITE = 260;
const MAX_RADIOS = 65_000;
/** The control channel is one of them. */
const CHANNELS_PER_SITE = 30;
export const SITES_PER_CALL = 3;
const RADIOS_PER_GROUP = 2 * SITES_PER_CALL;

export interface Radio {
  unit: UnitId;
  group: GroupId;
  site: SiteId;
}

export interface BenchSystem {
  plan: SystemPlan;
  radios: Radio[];
  /** The members of each. */
  groups: Radio[][];
}

/** Every group has members at three sites, and every site shares groups with many others. */
export function benchSystem(sites: number): BenchSystem {
  if (sites < SITES_PER_CALL)
    throw new Error(`A call has ${SITES_PER_CALL} sites, so give at least that many`);
  const count = Math.min(MAX_RADIOS, sites * RADIOS_PER_SITE);
  const groups = Array.from({ length: Math.floor(count / RADIOS_PER_GROUP) }, (): Radio[] => []);
  for (let at = 0; at < count; at++) {
    const group = Math.min(Math.floor(at / RADIOS_PER_GROUP), groups.length - 1);
    const stride = 1 + (Math.floor(group / sites) % Math.floor((sites - 1) / 2));
    const site = 1 + ((group + stride * (at % SITES_PER_CALL)) % sites);
    groups[group].push({ unit: unitId(at + 1), group: groupId(group + 1), site });
  }
  const plan = systemPlanSchema.parse({
    system: { name: 'Benchmark', category: 'global', code: 1 },
    timers: { emergencyHoldMs: 1_000 },
    sites: Array.from({ length: sites }, (_, at) => ({
      code: at + 1,
      controlChannel: 1,
      trafficChannels: Array.from({ length: CHANNELS_PER_SITE - 1 }, (_, index) => index + 2),
    })),
    units: [{ id: `1-${count}`, alias: 'Radio {id}' }],
    groups: [{ id: `1-${groups.length}`, alias: 'Group {id}' }],
  });
  return { plan, radios: groups.flat(), groups };
}
