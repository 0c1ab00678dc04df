import { status } from '@grpc/grpc-js';
import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import type { Principal } from '@talkpath/access';
import { Refusal } from '@talkpath/admin-api';
import { PlanStore } from '@talkpath/database';
import { LOGGER, type Logger } from '@talkpath/platform';
import type { api } from '@talkpath/proto';
import { HIGHEST_ID, rangeOf, rulesOf, type SystemPlan } from '@talkpath/system-plan';
import { groupId, type GroupId, type GroupRecord, refuseGroup } from '@talkpath/trunking';
import { toneFrames } from '@talkpath/vocoder';
import { ApiError } from '../api/api-error';
import { groupIn, groupsIn, within } from '../api/fields';
import { isPatch, requireGroup } from '../api/rights';
import { Store } from '../store';
import { Board } from '../watch/board';
import { groupOf } from '../watch/changes';
import { ConsoleHost } from '../zone/console-host';
import { Directory } from '../zone/directory';
import { eventually } from './eventually';

const MAX_MEMBERS = 16;
const MAX_ALIAS_LENGTH = 100;
const MAX_MARKERS = 50;
const DEFAULT_MARKER_S = 10;
/** 320 ms. */
const MARKER_FRAMES = 16;

/** Patches and multi-selects, which are groups in the plan, and channel markers, which this process sounds. */
@Injectable()
export class GroupDesk implements OnModuleInit {
  constructor(
    @Inject(ConsoleHost) private readonly host: ConsoleHost,
    @Inject(Directory) private readonly directory: Directory,
    @Inject(Board) private readonly board: Board,
    @Inject(Store) private readonly store: Store,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  onModuleInit(): void {
    const { markers } = this.host.site;
    this.directory.replanned.subscribe(() => {
      const gone = markers.groups.filter((group) => refuseGroup(this.directory.registers, group));
      for (const group of gone) markers.remove(group);
      if (gone.length > 0) this.board.listGroups();
    });
  }

  async createPatch(request: api.CreatePatchRequest, principal: Principal): Promise<api.CreatePatchResponse> {
    const members = groupsIn('groups', request.groups, MAX_MEMBERS);
    if (members.length < 2) throw ApiError.invalid('groups must name at least two different groups');
    if (request.alias.length > MAX_ALIAS_LENGTH || /\p{Cc}/u.test(request.alias))
      throw ApiError.invalid(
        `alias may have at most ${MAX_ALIAS_LENGTH} characters, and no control character`,
      );
    for (const member of members) this.requireUsable(principal, member);
    const [joins, name] = request.multiSelect
      ? (['multi-select', 'Multi-select'] as const)
      : (['patch', 'Patch'] as const);
    const alias = request.alias.trim() || `${name} ${members.join('+')}`.slice(0, MAX_ALIAS_LENGTH);
    const record: GroupRecord = { id: groupId(0), alias, enabled: true, barred: [], members, joins };
    await this.edit(principal, `Made a ${joins} of groups ${members.join(', ')}`, (plan) => {
      record.id = spareGroup(plan, members[0], joins === 'patch');
      return { ...plan, groups: [...plan.groups, record] };
    });
    return { patch: groupOf(record, false) };
  }

  async deletePatch(request: api.DeletePatchRequest, principal: Principal): Promise<api.DeletePatchResponse> {
    const group = groupIn('group', request.group);
    const missing = new ApiError(status.NOT_FOUND, `group ${group} is not a patch or a multi-select`);
    if (!isPatch(this.directory.registers.groups.get(group))) throw missing;
    requireGroup(principal, this.directory.registers, group);
    await this.edit(principal, `Parted the groups of ${group}`, (plan) => {
      if (!isPatch(plan.groups.find(({ id }) => id === group))) throw missing;
      return { ...plan, groups: plan.groups.filter(({ id }) => id !== group) };
    });
    return {};
  }

  setChannelMarker(request: api.SetChannelMarkerRequest, principal: Principal): api.SetChannelMarkerResponse {
    const { markers } = this.host.site;
    const group = groupIn('group', request.group);
    const intervalS = within('interval_seconds', request.intervalSeconds || DEFAULT_MARKER_S, 2, 600);
    this.requireUsable(principal, group);
    const codec = this.directory.registers.group(group)?.codec === 'full-rate' ? 'full-rate' : 'half-rate';
    if (!request.on) markers.remove(group);
    else if (markers.groups.length >= MAX_MARKERS && !markers.groups.includes(group))
      throw new ApiError(status.RESOURCE_EXHAUSTED, `at most ${MAX_MARKERS} groups may have a marker`);
    else markers.set(group, 1_000 * intervalS, toneFrames(codec, MARKER_FRAMES, { hz: 1_000 }), codec);
    this.board.listGroups();
    this.store.audit(principal, `Turned the channel marker of group ${group} ${request.on ? 'on' : 'off'}`);
    return {};
  }

  private requireUsable(principal: Principal, group: GroupId): void {
    requireGroup(principal, this.directory.registers, group);
    const refusal = refuseGroup(this.directory.registers, group);
    if (!refusal) return;
    const { code, details } = ApiError.refused(refusal);
    throw new ApiError(code, `group ${group}: ${details}`, refusal);
  }

  /** Resolves when call control has the change, or could have had. */
  private async edit(
    { name: actor }: Principal,
    summary: string,
    edit: (plan: SystemPlan) => SystemPlan,
  ): Promise<void> {
    const { link } = this.store;
    const down = new ApiError(
      status.UNAVAILABLE,
      'patches are kept in the database, which cannot be reached',
    );
    if (!link.open) throw down;
    const { revision } = await new PlanStore(link.database)
      .edit({ actor, summary, dispatched: true }, edit)
      .catch((err: unknown) => {
        if (err instanceof ApiError) throw err;
        if (err instanceof Refusal)
          throw new ApiError(status.FAILED_PRECONDITION, err.problems?.at(0)?.message ?? err.message);
        this.logger.warn({ err }, 'Could not change the plan');
        throw down;
      });
    const copies = [this.directory.registers, this.host.site.uplink.registers];
    await eventually(() => copies.every((registers) => registers.revision >= revision));
  }
}

/** The highest free ID with the member's home zone, which then controls the calls as before. A patch may have `anyHome`. */
function spareGroup({ network, groups }: SystemPlan, member: GroupId, anyHome: boolean): GroupId {
  const rules = rulesOf(network);
  const taken = new Set<number>(groups.map(({ id }) => id));
  const lent = network.partners.map(({ groupIds }) => rangeOf(groupIds));
  const home = rules.homeZone(member);
  let elsewhere: GroupId | undefined;
  for (let id = HIGHEST_ID; id > 0; id--) {
    if (taken.has(id) || lent.some(({ first, last }) => id >= first && id <= last)) continue;
    if (rules.homeZone(groupId(id)) === home) return groupId(id);
    elsewhere ??= groupId(id);
  }
  if (anyHome && elsewhere) return elsewhere;
  throw new ApiError(
    status.FAILED_PRECONDITION,
    `no group ID is spare among those whose home is zone ${home}`,
  );
}
