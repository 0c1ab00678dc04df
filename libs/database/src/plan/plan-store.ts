import { setImmediate as breathe } from 'node:timers/promises';
import { type Change, type Listing, type ListQuery, Refusal } from '@talkpath/admin-api';
import type { OrderedMode } from '@talkpath/proto';
import { HIGHEST_ID, type SystemPlan } from '@talkpath/system-plan';
import type { SiteId } from '@talkpath/trunking';
import { recordAudit } from '../audit/audit-log';
import type { Database } from '../connection/database';
import { LOCKS } from '../connection/locks';
import { containing, listing } from '../connection/search';
import type { Prisma } from '../generated/prisma/client';
import { markPatches, readPatches, withPatches } from './dispatched-patches';
import { SYSTEM_ID } from './network-rows';
import { keepAction } from './pending-actions';
import { planChanges } from './plan-changes';
import {
  readBareGroups,
  readGroups,
  readNamedUnits,
  readNetwork,
  readPlan,
  readSampleUnits,
  readUnits,
  type StoredPlan,
} from './read-plan';
import { REVISION_CHANNEL, watchRevision } from './revision-watch';
import { groupOf, unitOf } from './rows';
import { keepStep, writePlan } from './write-plan';
import { checkPlan, faultText, type PlanFault } from './written-plan';

export type { StoredPlan };

/** Prisma's own limits of 2 and 5 s are too short for a full register on a busy machine. */
const TRANSACTION_LIMITS = { maxWait: 30_000, timeout: 120_000 };

interface ChangeOptions {
  /** Who made the change, for the audit log and the operator event. */
  actor: string;
  summary: string;
  /** Only work out the changes. A function is asked once they are known. */
  dryRun?: boolean | (() => boolean);
  /** Refuse unless the plan is still at this revision. With no plan it is 0. */
  ifRevision?: number;
  onProgress?: (done: number, total: number) => void;
}

export interface SaveOptions extends Partial<ChangeOptions> {
  /** A site for which the plan names no mode keeps the one that it was ordered into. */
  keepModes?: boolean;
}

export interface EditOptions extends ChangeOptions {
  /**
   * The edit is to these radios alone. Without this it is to anything but radios, and the plan that it is given has
   * only a sample of them.
   */
  units?: number[];
  /** The record that was asked for. Its faults are named by field alone, so that a form can place them. */
  subject?: { kind: string; key: string };
  /** The groups that it adds are a dispatcher's patches. */
  dispatched?: boolean;
}

export interface PlanOutcome {
  revision: number;
  changes: Change[];
  /** As much of it as the change was given. */
  plan: SystemPlan;
}

type SiteOrder = { type: 'site-mode-ordered'; site: SiteId; mode: OrderedMode };
type Draft = (transaction: Prisma.TransactionClient) => Promise<[before: StoredPlan | undefined, SystemPlan]>;

/** The provisioned system. */
export class PlanStore {
  private loaded: StoredPlan | undefined;

  constructor(private readonly database: Database) {}

  /** One consistent revision; `undefined` until a plan has been saved. Later loads share its records. */
  async load(): Promise<StoredPlan | undefined> {
    return (this.loaded = await this.snapshot((transaction) => readPlan(transaction, this.loaded)));
  }

  /** As a system file has it, which is without dispatchers' patches. */
  loadProvisioned(): Promise<StoredPlan | undefined> {
    return this.snapshot(async (transaction) => {
      const stored = await readPlan(transaction);
      const patches = new Set((await readPatches(transaction)).map(({ id }) => id));
      return (
        stored && {
          ...stored,
          plan: { ...stored.plan, groups: stored.plan.groups.filter(({ id }) => !patches.has(id)) },
        }
      );
    });
  }

  /** With no radios or groups. */
  loadNetwork(): Promise<StoredPlan | undefined> {
    return this.snapshot(readNetwork);
  }

  async unit(id: number): Promise<SystemPlan['units'][number] | undefined> {
    return (await readUnits(this.database.prisma, [id])).at(0);
  }

  async group(id: number): Promise<SystemPlan['groups'][number] | undefined> {
    const row = await this.database.prisma.group.findUnique({ where: { id } });
    return row ? groupOf(row) : undefined;
  }

  async units(query: ListQuery): Promise<Listing<SystemPlan['units'][number]>> {
    const [{ unit }, page] = [this.database.prisma, pageFor(query)];
    return listing((await unit.findMany(page)).map(unitOf), await unit.count({ where: page.where }), query);
  }

  async groups(query: ListQuery): Promise<Listing<SystemPlan['groups'][number]>> {
    const [{ group }, page] = [this.database.prisma, pageFor(query)];
    return listing(
      (await group.findMany(page)).map(groupOf),
      await group.count({ where: page.where }),
      query,
    );
  }

  /** Replaces the plan but for dispatchers' patches, all or nothing. Returns its revision, which stays the same if nothing differs. */
  async save(plan: SystemPlan, options?: SaveOptions): Promise<number> {
    return (await this.apply(plan, options)).revision;
  }

  /** The same, with what changed. */
  apply(plan: SystemPlan, { keepModes, ...options }: SaveOptions = {}): Promise<PlanOutcome> {
    const { actor = 'talkpath', summary = 'Applied a system file' } = options;
    return this.change({ ...options, actor, summary }, async (transaction) => {
      const before = await readPlan(transaction);
      const held = keepModes ? before?.plan.network.sites : [];
      const modes = new Map(held?.map(({ code, mode }) => [code, mode]));
      const sites = plan.network.sites.map((site) => ({ ...site, mode: site.mode ?? modes.get(site.code) }));
      const channelMap = plan.channelMap ?? before?.plan.channelMap;
      const whole = { ...plan, channelMap, network: { ...plan.network, sites } };
      return [before, withPatches(whole, await readPatches(transaction))];
    });
  }

  /** `edit` returns a changed copy, which is held to the rules of a system file. Throws a `Refusal` if it fails them. */
  edit(options: EditOptions, edit: (plan: SystemPlan) => SystemPlan): Promise<PlanOutcome> {
    const { units, subject } = options;
    return this.change(options, async (transaction) => {
      const { plan: bare, revision } = provisioned(await readNetwork(transaction));
      const plan = units
        ? { ...bare, groups: await readBareGroups(transaction), units: await readUnits(transaction, units) }
        : { ...bare, groups: await readGroups(transaction), units: await readSampleUnits(transaction) };
      const edited = edit(plan);
      await breathe();
      const named = await readNamedUnits(
        transaction,
        edited.network,
        units ?? plan.units.map(({ id }) => id),
      );
      const { plan: sound, faults } = checkPlan({ ...edited, units: [...edited.units, ...named] });
      if (!sound) throw refusalOf(faults, subject);
      const others = new Set(named.map(({ id }) => id));
      return [
        { plan, revision },
        units
          ? { ...plan, units: sound.units.filter(({ id }) => !others.has(id)) }
          : { ...sound, units: plan.units },
      ];
    });
  }

  /** Returns the plan's revision, which stays the same if the site already has that order. */
  async setSiteMode(site: SiteId, mode: OrderedMode, actor: string): Promise<number> {
    const order = { type: 'site-mode-ordered', site, mode } as const;
    const summary = `Set site ${site} to ${mode}`;
    const { revision } = await this.change({ actor, summary, order }, async (transaction) => {
      const before = await readNetwork(transaction);
      if (!before?.plan.network.sites.some(({ code }) => code === site))
        throw new Refusal('missing', `The plan has no site ${site}`);
      const { network } = before.plan;
      const wanted = mode === 'auto' ? undefined : mode;
      const sites = network.sites.map((held) => (held.code === site ? { ...held, mode: wanted } : held));
      return [before, { ...before.plan, network: { ...network, sites } }];
    });
    return revision;
  }

  /**
   * Reports the present revision once there is one, then each change, including one made during an outage.
   * Quick changes may be reported as one. Returns a function that stops it; so does closing the database.
   */
  watch(onRevision: (revision: number) => void): () => void {
    return this.database.adopt(watchRevision(this.database, onRevision));
  }

  private snapshot<T>(read: (transaction: Prisma.TransactionClient) => Promise<T>): Promise<T> {
    return this.database.prisma.$transaction(read, {
      ...TRANSACTION_LIMITS,
      isolationLevel: 'RepeatableRead',
    });
  }

  /** Every change goes through here, so that none lacks a revision, a notice, an audit entry or an operator event. */
  private change(options: EditOptions & { order?: SiteOrder }, draft: Draft): Promise<PlanOutcome> {
    const { actor, summary, dryRun, ifRevision, onProgress, units, order, dispatched = false } = options;
    return this.database.prisma.$transaction(async (transaction) => {
      await transaction.$executeRaw`SELECT pg_advisory_xact_lock(${LOCKS.plan})`;
      const [before, plan] = await draft(transaction);
      const previous = before?.revision ?? 0;
      if (ifRevision !== undefined && ifRevision !== previous)
        throw new Refusal('stale', 'The system has changed since it was compared. Compare it again');
      await breathe();
      const changes = planChanges(before?.plan, plan);
      const dry = typeof dryRun === 'function' ? dryRun() : dryRun;
      if (dry || !(await writePlan(transaction, plan, changes, { network: !units, onProgress })))
        return { revision: previous, changes, plan };

      await markPatches(transaction, changes, dispatched);
      // Sites compare revisions alone, and a plain count would repeat after a restore or in a new database.
      const atMs = Date.now();
      const revision = Math.max(previous + 1, atMs);
      await transaction.system.update({ where: { id: SYSTEM_ID }, data: { revision } });
      const deed = order ?? {
        type: 'provisioned' as const,
        sites: plan.network.sites.length,
        units: await transaction.unit.count(),
        groups: await transaction.group.count(),
      };
      await keepAction(transaction, { ...deed, actor, atMs, revision });
      await keepStep(transaction, { previous, revision }, changes, units !== undefined);
      await recordAudit(transaction, { actor, summary, revision, changes });
      await transaction.$executeRaw`SELECT pg_notify(${REVISION_CHANNEL}, '')`;
      return { revision, changes, plan };
    }, TRANSACTION_LIMITS);
  }
}

export function provisioned(stored: StoredPlan | undefined): StoredPlan {
  if (!stored) throw new Refusal('conflict', 'Nothing is provisioned yet. Use: talkpath provision FILE');
  return stored;
}

function refusalOf(faults: PlanFault[], subject: EditOptions['subject']): Refusal {
  const own = ({ kind, key }: PlanFault) => kind === subject?.kind && key === subject.key;
  return Refusal.invalid(
    faults.map((fault) =>
      own(fault) ? { path: fault.path, message: fault.message } : { message: faultText(fault) },
    ),
  );
}

/** Digits also find each ID that starts with them. */
function pageFor({ search = '', offset, limit }: ListQuery) {
  const text = search.trim();
  const ids: { id: { gte: number; lt: number } }[] = [];
  if (/^[1-9]\d*$/.test(text))
    for (let scale = 1; Number(text) * scale <= HIGHEST_ID; scale *= 10)
      ids.push({ id: { gte: Number(text) * scale, lt: (Number(text) + 1) * scale } });
  const where = text ? { OR: [{ alias: containing(text) }, ...ids] } : {};
  return { where, orderBy: { id: 'asc' as const }, skip: offset, take: limit };
}
