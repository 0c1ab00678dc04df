/** Reading the plan, whole or in the parts that an edit needs. */
import { isDeepStrictEqual } from 'node:util';
import type { SystemPlan } from '@talkpath/system-plan';
import { groupId } from '@talkpath/trunking';
import type { Prisma } from '../generated/prisma/client';
import { networkOf, SYSTEM_ID } from './network-rows';
import { groupOf, unitOf } from './rows';

type Client = Prisma.TransactionClient;

/** Radios are read this many at a time, since a process may be serving calls meanwhile. */
const PAGE_ROWS = 1_500;

export interface StoredPlan {
  /** Units and groups are in order of ID. */
  plan: SystemPlan;
  /** The time of the last change, in milliseconds since 1970; always above the revision before. */
  revision: number;
  /** Given when the network, and every radio but these, is as at the store's previous load. */
  changedUnits?: number[];
}

/** With no radios or groups. */
export async function readNetwork(client: Client): Promise<StoredPlan | undefined> {
  const system = await client.system.findUnique({ where: { id: SYSTEM_ID } });
  if (!system) return undefined;
  const inOrder = { orderBy: { position: 'asc' } } as const;
  const sites = await client.site.findMany({ ...inOrder, include: { channels: inOrder } });
  const profiles = await client.profile.findMany(inOrder);
  const partners = await client.partner.findMany(inOrder);
  const channelMap = system.channelMap as NonNullable<SystemPlan['channelMap']>;
  return {
    revision: Number(system.revision),
    plan: {
      network: networkOf({ system, sites, profiles, partners }),
      ...(channelMap.length > 0 && { channelMap }),
      units: [],
      groups: [],
    },
  };
}

export const readGroups = async (client: Client) =>
  (await client.group.findMany({ orderBy: { id: 'asc' } })).map(groupOf);

/** Enough to check a radio against. */
export async function readBareGroups(client: Client): Promise<SystemPlan['groups']> {
  const [{ ids }] = await client.$queryRaw<{ ids: number[] }[]>`SELECT ARRAY(SELECT id FROM groups) AS ids`;
  return ids.map((id) => ({ id: groupId(id), alias: '', enabled: true, barred: [] }));
}

export async function readUnits(client: Client, ids?: number[]): Promise<SystemPlan['units']> {
  const orderBy = { id: 'asc' } as const;
  if (ids && ids.length <= PAGE_ROWS)
    return (await client.unit.findMany({ where: { id: { in: ids } }, orderBy })).map(unitOf);
  const wanted = ids && new Set(ids);
  const units: SystemPlan['units'] = [];
  for (let last = 0; ;) {
    const rows = await client.unit.findMany({ where: { id: { gt: last } }, orderBy, take: PAGE_ROWS });
    for (const row of rows) if (!wanted || wanted.has(row.id)) units.push(unitOf(row));
    if (rows.length < PAGE_ROWS) return units;
    last = rows[PAGE_ROWS - 1].id;
  }
}

/** One radio for each site, group and profile that any radio names: enough to see that none of those goes missing. */
export async function readSampleUnits(client: Client): Promise<SystemPlan['units']> {
  const [{ ids }] = await client.$queryRaw<{ ids: number[] }[]>`
    WITH kinds AS (SELECT min(id) AS id, sites, groups, profiles FROM units GROUP BY sites, groups, profiles)
    SELECT ARRAY(
      SELECT min(id) FROM kinds, unnest(sites) AS named GROUP BY named
      UNION SELECT min(id) FROM kinds, unnest(groups) AS named GROUP BY named
      UNION SELECT min(id) FROM kinds, jsonb_array_elements_text(profiles) AS named GROUP BY named
    ) AS ids`;
  return readUnits(client, ids);
}

/** The radios that the network's own settings name, and so must exist, less those that are already `given`. */
export function readNamedUnits(
  client: Client,
  { sites }: SystemPlan['network'],
  given: number[],
): Promise<SystemPlan['units']> {
  const named = new Set(sites.flatMap(({ p25 = [] }) => p25.map(({ unmappedUnit }) => unmappedUnit)));
  for (const id of given) named.delete(id);
  return readUnits(client, [...named]);
}

/** Reads only what has changed since `known`, if the steps from there are on record. */
export async function readPlan(client: Client, known?: StoredPlan): Promise<StoredPlan | undefined> {
  const stored = await readNetwork(client);
  if (!stored) return undefined;
  const { plan, revision } = stored;
  const steps = known
    ? await client.planStep.findMany({
        where: { revision: { gt: known.revision } },
        orderBy: { revision: 'asc' },
      })
    : [];
  const reached = steps.reduce<number | undefined>(
    (at, step) => (at === Number(step.previous) ? Number(step.revision) : undefined),
    known?.revision,
  );
  if (!known || steps.length === 0 || reached !== revision)
    return { revision, plan: { ...plan, groups: await readGroups(client), units: await readUnits(client) } };

  const touched = new Set(steps.flatMap(({ units }) => units));
  const units = known.plan.units
    .filter(({ id }) => !touched.has(id))
    .concat(await readUnits(client, [...touched]))
    .sort((a, b) => a.id - b.id);
  const onlyUnits = steps.every((step) => step.onlyUnits);
  return {
    revision,
    plan: { ...plan, units, groups: onlyUnits ? known.plan.groups : await readGroups(client) },
    changedUnits: isDeepStrictEqual(plan.network, known.plan.network) ? [...touched] : undefined,
  };
}
