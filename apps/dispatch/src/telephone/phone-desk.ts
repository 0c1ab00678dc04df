import { randomUUID } from 'node:crypto';
import { status } from '@grpc/grpc-js';
import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import type { Principal } from '@talkpath/access';
import { api } from '@talkpath/proto';
import { DIALLABLE } from '@talkpath/system-plan';
import {
  ALL_GROUPS,
  type Refusal,
  refuseCallee,
  refuseGroup,
  refuseService,
  type Registers,
} from '@talkpath/trunking';
import { ApiError } from '../api/api-error';
import { type Party, partyIn } from '../api/fields';
import { ownUnit, requireGroup, requireRadio } from '../api/rights';
import { Store } from '../store';
import { Board } from '../watch/board';
import { Directory } from '../zone/directory';
import type { Connection, ConnectionState } from './connection';
import { refuseDialling, withoutSeparators } from './numbers';
import { TelephoneHost } from './telephone-host';

const { QUEUED, DIALLING, CALLING, CONNECTED, ENDED } = api.PhonePatchState;
const STATES: Partial<Record<ConnectionState, api.PhonePatchState>> = {
  queued: QUEUED,
  dialling: DIALLING,
  calling: CALLING,
  connected: CONNECTED,
};

/** Phone patches: calls that a dispatcher makes to a telephone, for a group or a radio. */
@Injectable()
export class PhoneDesk implements OnModuleInit {
  private readonly patches = new Map<Connection, { patch: api.PhonePatch; party: Party }>();

  constructor(
    @Inject(TelephoneHost) private readonly host: TelephoneHost,
    @Inject(Directory) private readonly directory: Directory,
    @Inject(Board) private readonly board: Board,
    @Inject(Store) private readonly store: Store,
  ) {}

  onModuleInit(): void {
    this.host.changes.subscribe((connection) => this.show(connection));
  }

  createPhonePatch(request: api.CreatePhonePatchRequest, principal: Principal): api.CreatePhonePatchResponse {
    const { registers } = this.directory;
    const { exchange } = this.host;
    const number = withoutSeparators(request.number);
    if (!DIALLABLE.test(number))
      throw ApiError.invalid('number must be up to 21 of 0-9, * and #, after an optional +');
    const party = partyIn('to', request.to);
    if (party.group === ALL_GROUPS) throw ApiError.invalid('the telephone cannot be patched to all groups');
    this.requireParty(principal, party);
    const by = ownUnit(principal, registers);
    if (!exchange)
      throw new ApiError(status.FAILED_PRECONDITION, 'this dispatch service has no PBX', 'no-telephone');
    const refusal =
      refuseService(registers, by, ['telephone'], []) ??
      refuseDialling(registers, by, number) ??
      refuseParty(registers, party);
    const to = party.group === undefined ? { callee: party.unit } : { group: party.group };
    const connection = refusal ?? exchange.admit({ kind: 'patch', number, by, to });
    if (typeof connection === 'string') throw ApiError.refused(connection);
    if (connection.ending)
      throw new ApiError(status.UNAVAILABLE, connection.ending.words, connection.ending.cause);

    const patch = {
      patchId: randomUUID(),
      number,
      to: party,
      state: QUEUED,
      madeBy: principal.name,
      reason: '',
    };
    this.patches.set(connection, { patch, party });
    this.store.audit(principal, `Patched telephone ${number} to ${nameOf(party)}`);
    return { phonePatch: this.show(connection) };
  }

  deletePhonePatch(
    { patchId }: api.DeletePhonePatchRequest,
    principal: Principal,
  ): api.DeletePhonePatchResponse {
    if (!patchId) throw ApiError.invalid('patch_id is missing');
    const found = [...this.patches].find(([, { patch }]) => patch.patchId === patchId);
    if (!found) throw new ApiError(status.NOT_FOUND, 'there is no such phone patch');
    const [connection, { patch, party }] = found;
    if (patch.madeBy !== principal.name) this.requireParty(principal, party);
    connection.end('dispatcher');
    this.store.audit(principal, `Ended the patch of telephone ${patch.number} to ${nameOf(party)}`);
    return {};
  }

  private requireParty(principal: Principal, { unit, group }: Party): void {
    if (group === undefined) requireRadio(principal, this.directory.registers, unit);
    else requireGroup(principal, this.directory.registers, group);
  }

  private show(connection: Connection): api.PhonePatch | undefined {
    const patch = this.patches.get(connection)?.patch;
    if (!patch) return undefined;
    const { phonePatches } = this.board;
    const shown = {
      ...patch,
      state: STATES[connection.state] ?? ENDED,
      reason: connection.ending?.words ?? '',
    };
    if (shown.state !== ENDED) phonePatches.put(patch.patchId, shown);
    else {
      phonePatches.remove(patch.patchId, shown);
      this.patches.delete(connection);
    }
    return shown;
  }
}

const nameOf = ({ unit, group }: Party) => (group === undefined ? `radio ${unit}` : `group ${group}`);

/** What can be known beforehand, so that nobody is rung for a call that cannot be put through. */
function refuseParty(registers: Registers, { unit, group }: Party): Refusal | undefined {
  if (group === undefined)
    return refuseCallee(registers, unit, { services: ['telephone'], emergency: false }, () => true);
  return (
    refuseGroup(registers, group) ??
    (registers.group(group)?.barred.includes('telephone') ? 'group-barred' : undefined)
  );
}
