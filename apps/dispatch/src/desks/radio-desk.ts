import { status as codes } from '@grpc/grpc-js';
import { Inject, Injectable } from '@nestjs/common';
import type { Principal } from '@talkpath/access';
import { type DataEnding, MAX_CALL_OCTETS, MAX_DATA_OCTETS, packetOf } from '@talkpath/console-site';
import { api, convert, type OrderResult, type RadioOrder, type wire } from '@talkpath/proto';
import {
  ALERT_STATUS,
  ALL_GROUPS,
  type Delivery,
  isMonitor,
  NETWORK_UNIT,
  NO_GROUP,
  refuseGroup,
  unitId,
  type UnitId,
} from '@talkpath/trunking';
import { ApiError } from '../api/api-error';
import { type Party, partyIn, unitIn, within } from '../api/fields';
import { ownUnit, requireGroup, requireRadio } from '../api/rights';
import { Store } from '../store';
import { Board } from '../watch/board';
import { ConsoleHost } from '../zone/console-host';
import { Directory } from '../zone/directory';
import { ZoneFeed } from '../zone/zone-feed';
import { hasCall, isInCall, outOfCalls } from './out-of-calls';

const DEFAULT_MONITOR_S = 10;
const { SENT, DELIVERED, DECLINED, HELD, NO_REPLY } = api.Outcome;
const OUTCOMES = { 'passed-on': SENT, received: DELIVERED, declined: DECLINED, held: HELD };

type Result = Promise<{ outcome: api.Outcome }>;

function outcomeOf({
  outcome,
  refusal = 'no-response',
}: Pick<OrderResult, 'outcome' | 'refusal'>): api.Outcome {
  if (outcome !== 'refused') return OUTCOMES[outcome];
  if (refusal === 'no-response') return NO_REPLY;
  throw ApiError.refused(refusal);
}

/** Sends messages, in the dispatcher's name, and orders, in the network's. */
@Injectable()
export class RadioDesk {
  constructor(
    @Inject(ConsoleHost) private readonly host: ConsoleHost,
    @Inject(Directory) private readonly directory: Directory,
    @Inject(ZoneFeed) private readonly feed: ZoneFeed,
    @Inject(Board) private readonly board: Board,
    @Inject(Store) private readonly store: Store,
  ) {}

  sendStatus({ to, status }: api.SendStatusRequest, principal: Principal): Result {
    const party = partyIn('to', to);
    return this.send(principal, party, {
      kind: 'status',
      value: within('status', status, 1, ALERT_STATUS - 1),
    });
  }

  sendCallAlert({ unit }: api.SendCallAlertRequest, principal: Principal): Result {
    return this.send(principal, { unit: unitIn('unit', unit) }, { kind: 'status', value: ALERT_STATUS });
  }

  sendText({ to, text }: api.SendTextRequest, principal: Principal): Result {
    return this.sendOctets(principal, to, 'text', Buffer.from(text));
  }

  sendData({ to, data }: api.SendDataRequest, principal: Principal): Result {
    return this.sendOctets(principal, to, 'data', data);
  }

  async monitorRadio({ unit, seconds, silent }: api.MonitorRadioRequest, principal: Principal): Result {
    const { registers } = this.directory;
    const to = { unit: unitIn('unit', unit) };
    const value = within('seconds', seconds || DEFAULT_MONITOR_S, 1, 255);
    requireRadio(principal, registers, to.unit);
    ownUnit(principal, registers);
    const result = await this.send(principal, to, { kind: silent ? 'monitor-silent' : 'monitor', value });
    this.store.audit(principal, `Monitored radio ${unit}${silent ? ' silently' : ''} for ${value} s`);
    return result;
  }

  checkRadio({ unit }: api.CheckRadioRequest, principal: Principal): Promise<api.CheckRadioResponse> {
    return this.order(principal, unitIn('unit', unit), 'inquiry');
  }

  stunRadio({ unit, receive }: api.StunRadioRequest, principal: Principal): Result {
    return this.control(principal, unit, receive ? 'stun-receive' : 'stun');
  }

  reviveRadio({ unit }: api.ReviveRadioRequest, principal: Principal): Result {
    return this.control(principal, unit, 'revive');
  }

  killRadio({ unit }: api.KillRadioRequest, principal: Principal): Result {
    return this.control(principal, unit, 'kill');
  }

  private async control(principal: Principal, given: number, order: RadioOrder['order']): Result {
    const unit = unitIn('unit', given);
    requireRadio(principal, this.directory.registers, unit);
    const { outcome } = await this.order(principal, unit, order);
    this.store.audit(principal, `Gave radio ${unit} the order ${order}`);
    return { outcome };
  }

  private order(
    { name: actor }: Principal,
    unit: UnitId,
    order: RadioOrder['order'],
  ): Promise<api.CheckRadioResponse> {
    const request = convert.radioOrder.toWire({ unit, order, actor });
    return outOfCalls(this.inCall(unit), async () => {
      const answer = await this.feed.ask<wire.OrderRadioResponse>((zone, ...rest) =>
        zone.orderRadio(request, ...rest),
      );
      const result = convert.orderResult.fromWire(answer);
      return { outcome: outcomeOf(result), status: result.status };
    });
  }

  private inCall(unit: UnitId): () => boolean {
    return () => isInCall(this.board.callBoard, this.directory.registers, unit);
  }

  private sendOctets(
    principal: Principal,
    to: api.Address | undefined,
    field: string,
    octets: Buffer,
  ): Result {
    const party = partyIn('to', to);
    within(`the length of ${field}, in octets,`, octets.length, 1, MAX_CALL_OCTETS);
    if (octets.length > MAX_DATA_OCTETS) return this.callWith(principal, party, octets);
    return this.send(principal, party, { kind: 'short-data', packet: packetOf(octets) });
  }

  /** A data call interrupts no speech: it waits until both ends are free. */
  private async callWith(principal: Principal, to: Party, octets: Buffer): Result {
    const { site } = this.host;
    const { registers } = this.directory;
    if (to.group === ALL_GROUPS)
      throw ApiError.invalid(`every group can be sent at most ${MAX_DATA_OCTETS} octets`);
    if (to.group !== undefined) requireGroup(principal, registers, to.group);
    const unit = ownUnit(principal, registers);
    const order = { unit, group: to.group ?? NO_GROUP, callee: to.unit, emergency: false };
    const kind = to.unit === undefined ? 'conference' : 'individual';
    const occupied = () =>
      site.dataCalls.isSending(unit) ||
      (to.unit !== undefined && (site.isTalking(unit) || this.inCall(unit)()));
    const engaged =
      to.unit === undefined ? () => hasCall(this.board.callBoard, registers, to.group) : this.inCall(to.unit);
    const attempt = async () => {
      if (occupied()) throw new ApiError(codes.ABORTED, `${principal.name} is still in another call`);
      const ending = await new Promise<DataEnding>((done) =>
        site.dataCalls.send({ ...order, kind }, octets, done),
      );
      if (ending.type === 'lost') throw ApiError.lost(ending.reason);
      if (ending.type === 'done') return { outcome: to.unit === undefined ? SENT : DELIVERED };
      if (ending.type === 'declined' || ending.refusal === 'called-rejected') return { outcome: DECLINED };
      return { outcome: outcomeOf({ outcome: 'refused', refusal: ending.refusal }) };
    };
    const leave = site.attend(unit);
    return outOfCalls(() => occupied() || engaged(), attempt).finally(leave);
  }

  private async send(
    principal: Principal,
    to: Party,
    content: Pick<Delivery, 'kind' | 'value' | 'packet'>,
  ): Result {
    const { site } = this.host;
    const { registers } = this.directory;
    if (to.group !== undefined) {
      requireGroup(principal, registers, to.group);
      const refusal = to.group === ALL_GROUPS ? undefined : refuseGroup(registers, to.group);
      if (refusal) throw ApiError.refused(refusal);
    }
    const from = principal.unit === undefined ? NETWORK_UNIT : unitId(principal.unit);
    const leave = from === NETWORK_UNIT ? undefined : site.attend(from);
    const delivery = { ...content, ...to, from, emergency: false, confirmed: to.unit !== undefined };
    const attempt = async () => {
      const reply = await new Promise<Parameters<typeof outcomeOf>[0] | undefined>((done) =>
        site.send(delivery, done),
      );
      if (!reply) throw ApiError.unsure();
      return { outcome: outcomeOf(reply) };
    };
    // A site sends a call alert on its traffic channels too.
    const alert = content.kind === 'status' && content.value === ALERT_STATUS;
    if (to.unit === undefined || alert) return attempt().finally(leave);
    // A monitored radio calls the dispatcher, who must be free to take it.
    const parties = (isMonitor(content.kind) ? [to.unit, from] : [to.unit]).map((unit) => this.inCall(unit));
    return outOfCalls(() => parties.some((inCall) => inCall()), attempt).finally(leave);
  }
}
