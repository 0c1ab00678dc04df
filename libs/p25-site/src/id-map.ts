import type { Parties } from '@talkpath/nxdn-site';
import {
  ALL_GROUPS as ALL_P25_GROUPS,
  type Direction,
  type LinkControlInit,
  NO_UNIT,
  SYSTEM_UNIT,
} from '@talkpath/p25-core';
import { HIGHEST_ID, type P25ChannelPlan } from '@talkpath/system-plan';
import { groupId, type GroupId, NO_GROUP, unitId, type UnitId } from '@talkpath/trunking';

/** The word that says who is talking, and to whom. */
export type UserWord = Extract<LinkControlInit, { type: 'LC_GRP_V_CH_USR' | 'LC_UU_V_CH_USR' }>;

/** Between P25's addresses and the system's IDs. */
export class IdMap {
  /** The unmapped radio that was last heard, to which calls for the stand-in ID go. */
  private stranger = 0;

  constructor(private readonly channel: { readonly plan: P25ChannelPlan }) {}

  /** `undefined` for a radio that is not in the map. */
  mapped(address: number): UnitId | undefined {
    const entry = this.channel.plan.units.find(({ p25, count }) => address >= p25 && address < p25 + count);
    return entry && unitId(entry.id + address - entry.p25);
  }

  /** The ID of a radio that has just been heard. */
  heard(address: number): UnitId {
    const unit = this.mapped(address);
    if (unit === undefined) this.stranger = address;
    return unit ?? unitId(this.channel.plan.unmappedUnit);
  }

  /** Whom an address stands for, if it is a radio's. Whoever is heard on the channel is a P25 radio. */
  unitOf(address: number, direction: Direction): UnitId | undefined {
    if (address === NO_UNIT || address >= SYSTEM_UNIT) return undefined;
    const ofP25 = direction === 'inbound' || address === this.stranger;
    return this.mapped(address) ?? (ofP25 ? unitId(this.channel.plan.unmappedUnit) : this.ofSystem(address));
  }

  groupOf(address: number): GroupId | undefined {
    const tie = this.channel.plan.groups.find(({ p25 }) => p25 === address);
    return tie && groupId(tie.id);
  }

  /** `undefined` if the group or the called radio has no ID in the system. */
  partiesOf(word: UserWord): Parties | undefined {
    const talker = { unit: this.heard(word.source), emergency: word.emergency ?? false };
    if (word.type === 'LC_GRP_V_CH_USR') {
      const group = this.groupOf(word.group);
      return group && { ...talker, group };
    }
    const callee = this.mapped(word.target) ?? this.ofSystem(word.target);
    return callee && { ...talker, group: NO_GROUP, callee };
  }

  wordOf({ unit, group, callee, emergency }: Parties): UserWord {
    const talker = { source: this.addressOf(unit), emergency };
    if (callee !== undefined) return { type: 'LC_UU_V_CH_USR', ...talker, target: this.addressOf(callee) };
    // The only other group that comes this way is that of a system call.
    const tie = this.channel.plan.groups.find(({ id }) => id === group);
    return { type: 'LC_GRP_V_CH_USR', ...talker, group: tie?.p25 ?? ALL_P25_GROUPS };
  }

  addressOf(unit: UnitId): number {
    const { units, unitOffset, unmappedUnit } = this.channel.plan;
    if (unit === unmappedUnit) return this.stranger;
    const entry = units.find(({ id, count }) => unit >= id && unit < id + count);
    return entry ? entry.p25 + unit - entry.id : unit + unitOffset;
  }

  private ofSystem(address: number): UnitId | undefined {
    const id = address - this.channel.plan.unitOffset;
    return id > 0 && id <= HIGHEST_ID ? unitId(id) : undefined;
  }
}
