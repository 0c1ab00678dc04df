import type { MediaFrame } from '@talkpath/nxdn-site';
import type { SipCall, SipTrunk } from '@talkpath/sip';
import { type RadioParty, type TelephoneCall, TelephoneTrunk, type UplinkEffect } from '@talkpath/site-link';
import { audienceOf, LEVELS, type Refusal } from '@talkpath/trunking';
import { statusFor, wordsFor } from './causes';
import { Connection, type ConnectionHost, type Order } from './connection';
import { dialledBy, reachedBy } from './numbers';
import type { Vocoders } from './sound/coders';

const MAX_QUEUED = 50;

export interface ExchangeOptions {
  lines: number;
  pbx: Pick<SipTrunk, 'dial'>;
  vocoders: Vocoders | undefined;
  nowMs: () => number;
  emit: (effect: UplinkEffect) => void;
  sendMedia: (frame: MediaFrame) => void;
  /** Its state has changed, or it has been queued. */
  changed: (connection: Connection) => void;
  /** A call was turned away before it became a connection. */
  refused: (kind: Order['kind'], number: string, refusal: Refusal) => void;
}

/** Joins the PBX to the zone, and shares out the lines. It has no I/O of its own. */
export class Exchange {
  readonly trunk: TelephoneTrunk;
  /** Oldest first. */
  private readonly connections = new Set<Connection>();
  private readonly host: ConnectionHost;

  constructor(private readonly options: ExchangeOptions) {
    const of = (call: TelephoneCall) => this.all.find((connection) => connection.call === call);
    this.trunk = new TelephoneTrunk(
      options,
      {
        dial: (call) => this.fromRadio(call),
        ringing: (call) => of(call)?.ringing(),
        connected: (call) => of(call)?.connected(),
        cleared: (call, why) => of(call)?.cleared(why),
      },
      options.emit,
      options.nowMs,
    );
    this.host = {
      ...options,
      trunk: this.trunk,
      engages: (party, except) =>
        this.all.some((other) => other !== except && other.party && this.overlap(other.party, party)),
      preEmpt: ({ order }) => isEmergency(order) && this.preEmpt(),
      changed: (connection) => {
        if (connection.state === 'ended') this.connections.delete(connection);
        options.changed(connection);
      },
    };
  }

  get all(): Connection[] {
    return [...this.connections];
  }

  get queued(): Connection[] {
    return this.all.filter(({ state }) => state === 'queued');
  }

  get freeLines(): number {
    return this.options.lines - (this.connections.size - this.queued.length);
  }

  fromTelephone(sip: SipCall, { called, caller: number }: { called: string; caller: string }): void {
    const { network } = this.trunk;
    const to = network && reachedBy(network, called);
    const outcome = to
      ? this.admit({ kind: 'from-telephone', sip, to, number })
      : network
        ? 'unknown-number'
        : 'core-unreachable';
    if (outcome instanceof Connection) return;
    sip.hangUp(statusFor(outcome), wordsFor(outcome));
    this.options.refused('from-telephone', number, outcome);
  }

  /** The connection may have ended already, for want of a vocoder. */
  admit(order: Order): Connection | Refusal {
    const { network } = this.trunk;
    if (!network) return 'core-unreachable';
    const urgent = isEmergency(order);
    if (!urgent && this.queued.length >= MAX_QUEUED) return 'congested';
    const connection = new Connection(order, network, this.host);
    this.connections.add(connection);
    if (urgent && this.freeLines === 0) this.preEmpt();
    this.serve();
    if (connection.state === 'queued') connection.queue();
    return connection;
  }

  relayed(frame: MediaFrame): void {
    this.all.find(({ call }) => call?.leg?.callId === frame.callId)?.relayed(frame, this.options.nowMs());
  }

  /** Call for each 20 ms. */
  tick(nowMs: number): void {
    for (const connection of this.all) connection.tick(nowMs);
    this.serve();
  }

  close(): void {
    for (const connection of this.all) connection.end('shut-down');
  }

  private fromRadio(call: TelephoneCall): void {
    const { network, uplink } = this.trunk;
    if (!network) return this.trunk.answer(call, 'rejected', { refusal: 'core-unreachable' });
    const { number, refusal } = dialledBy(network, uplink.registers, call.request);
    const outcome = refusal ?? this.admit({ kind: 'from-radio', call, number });
    if (outcome instanceof Connection) return;
    this.trunk.answer(call, 'rejected', { refusal: outcome });
    this.options.refused('from-radio', number, outcome);
  }

  /** Groups that hear each other share one call, in which the trunk has one place. */
  private overlap(a: RadioParty, b: RadioParty): boolean {
    if ('callee' in a) return 'callee' in b && a.callee === b.callee;
    const { registers } = this.trunk.uplink;
    return (
      'group' in b &&
      (audienceOf(registers, a.group).includes(b.group) || audienceOf(registers, b.group).includes(a.group))
    );
  }

  /** An emergency takes the line, or the vocoder, of the newest call that matters least. */
  private preEmpt(): boolean {
    if (this.trunk.network?.system.emergency !== 'pre-empt') return false;
    const holders = this.all.filter(
      ({ state, order, call }) => state !== 'queued' && !isEmergency(order) && !call?.leg?.emergency,
    );
    const least = this.ranked(holders).at(-1);
    least?.end('pre-empted');
    return least !== undefined;
  }

  private serve(): void {
    for (const connection of this.ranked(this.queued)) if (this.freeLines > 0) connection.start();
  }

  /** By the levels at which channels are queued for, and then by age. */
  private ranked(connections: Connection[]): Connection[] {
    const levelOf = ({ order }: Connection) => {
      if (isEmergency(order)) return LEVELS.emergency;
      if (order.kind === 'patch') return LEVELS.highest;
      const record =
        order.kind === 'from-radio' ? this.trunk.uplink.registers.unit(order.call.request.unit) : undefined;
      return record?.priority ?? LEVELS.lowest;
    };
    return connections.toSorted((a, b) => levelOf(a) - levelOf(b));
  }
}

const isEmergency = (order: Order) => order.kind === 'from-radio' && order.call.request.emergency;
