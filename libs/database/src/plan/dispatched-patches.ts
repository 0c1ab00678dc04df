/** Dispatchers' patches are groups in the plan, yet belong to the shift and not to any system file. */
import type { Change } from '@talkpath/admin-api';
import type { SystemPlan } from '@talkpath/system-plan';
import type { Prisma } from '../generated/prisma/client';
import { idList } from './id-list';
import { groupOf } from './rows';
import { checkPlan } from './written-plan';

type Client = Prisma.TransactionClient;

export const readPatches = async (client: Client) =>
  (await client.group.findMany({ where: { dispatched: true }, orderBy: { id: 'desc' } })).map(groupOf);

/** A group belongs to whoever changed it last. */
export async function markPatches(client: Client, changes: Change[], dispatched: boolean): Promise<void> {
  const ids = changes.flatMap(({ kind, key }) => (kind === 'group' ? Number(key) : []));
  if (ids.length === 0) return;
  await client.$executeRaw`UPDATE groups SET dispatched = ${dispatched}
    WHERE id IN ${idList(ids)} AND dispatched <> ${dispatched}`;
}

/** Adds those of the patches that the plan leaves room for: their IDs are free, and their members can be joined. */
export function withPatches(plan: SystemPlan, patches: SystemPlan['groups']): SystemPlan {
  const taken = new Set(plan.groups.map(({ id }) => id));
  const free = patches.filter(({ id }) => !taken.has(id));
  const adding = (base: SystemPlan, added: SystemPlan['groups']) => {
    const wider = { ...base, groups: [...base.groups, ...added] };
    return checkPlan(wider).plan && wider;
  };
  if (free.length === 0) return plan;
  return adding(plan, free) ?? free.reduce((kept, patch) => adding(kept, [patch]) ?? kept, plan);
}
