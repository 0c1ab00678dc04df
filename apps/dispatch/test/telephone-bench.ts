import { decodeEhr, encodeEhr } from '@talkpath/nxdn-core';
import { Framer } from '@talkpath/nxdn-site';
import { Controller, Uplink } from '@talkpath/site-link';
import { homeRegisterOf, systemPlanSchema } from '@talkpath/system-plan';
import { legOf, TELEPHONE_UNIT, TRUNK_SITE } from '@talkpath/trunking';
import { speechOf, VocoderError } from '@talkpath/vocoder';
import { Exchange } from '../src/telephone/exchange';

const STEP_MS = 20;
const PLAN = {
  system: { code: 77 },
  sites: [{ code: 1, controlChannel: 1, trafficChannels: [2, 3, 4] }],
  profiles: [{ name: 'local', mayDial: ['5'] }],
  units: [{ id: '1-3' }, { id: 4, priority: 3 }, { id: 5, profiles: ['local'] }, { id: 6 }],
  groups: [{ id: 200 }, { id: 201, barred: ['telephone'] }],
  numbers: [
    { number: '7', use: 'radio' },
    { number: '700', use: 'over-dial' },
    { number: '8200', use: 'group', id: 200 },
    { number: '8201', use: 'group', id: 201 },
    { number: '+15550100', use: 'speed-dial', id: 1 },
    { number: '911', use: 'speed-dial', id: 2, unbarred: true },
  ],
};

/** A frame of this vocoder holds only a level, in hundreds. */
export const frameAt = (level: number) => encodeEhr(Uint8Array.of(0, level / 100, 0, 0, 0, 0, 0));
const levelOf = (frame: Uint8Array) => 100 * decodeEhr(frame).octets[1];

/** The PBX's end of a call, as the exchange sees it. */
export class Phone {
  answered = false;
  announcing = false;
  /** The statuses that it was given, and `bye`. */
  readonly told = [];
  readonly heard: { samples: Int16Array; key?: string }[] = [];
  /** Frames to come from it, and then silence. */
  readonly saying: Int16Array[] = [];
  onAnswered;
  onEnded;
  readonly rtp = {
    ...{ deadMs: 0, concealedFrames: 0, media: { eventPayload: 101 }, onKey: undefined },
    read: () => this.saying.shift() ?? new Int16Array(160),
    write: (samples, key) => this.heard.push({ samples, key }),
  };

  constructor(readonly dialled?: object) {}

  progress = (status: number) => this.answered || this.told.push(status);
  answer = () => this.answered || this.dialled || ((this.answered = true), this.told.push(200));
  hangUp = (status: number) => this.told.push(this.answered ? 'bye' : this.dialled ? 'cancel' : status);
  pickUp = () => ((this.answered = true), this.onAnswered());
  keys = (keys: string) => [...keys].forEach((key) => this.rtp.onKey(key));
  say = (level: number, ms: number) =>
    this.saying.push(...Array(ms / STEP_MS).fill(new Int16Array(160).fill(level)));
}

/** A real controller and a real exchange on a virtual clock. Radios 1 to 5 are on group 200, at a site that only notes what it is told. */
export class Bench {
  nowMs = 1_800_000_000_000;
  readonly exchange: Exchange;
  controller: Controller;
  readonly dialled: Phone[] = [];
  readonly told = [];
  readonly events = [];
  readonly media = [];
  /** Encoders and decoders that are on loan, and the most that there can be. */
  lent = 0;
  coders = 8;
  private readonly plan;
  private readonly uplinks = new Map<number, Uplink>();
  private readonly legs = new Map();
  private readonly waiting = new Map();
  private readonly mail: (() => void)[] = [];
  private epoch = 0;

  constructor(changes = {}, lines = 2) {
    this.plan = systemPlanSchema.parse({ ...PLAN, ...changes });
    const lend = (codec) => {
      if (codec === 'full-rate' || this.lent >= this.coders) throw new VocoderError('busy', 'None is free');
      this.lent++;
      return {
        encode: async (samples) => frameAt(samples[0]),
        decode: async (frame) => new Int16Array(160).fill(levelOf(frame)),
        close: () => this.lent--,
      };
    };
    this.exchange = new Exchange({
      ...{ lines, vocoders: { encoder: lend, decoder: lend }, nowMs: () => this.nowMs },
      pbx: {
        dial: (number, caller) =>
          this.dialled[this.dialled.push(new Phone({ number, from: caller.number })) - 1],
      },
      emit: (effect) => this.post(TRUNK_SITE, effect),
      sendMedia: (frame) => this.media.push(frame),
      ...{ changed: () => undefined, refused: () => undefined },
    });
    this.uplinks.set(TRUNK_SITE, this.exchange.trunk.uplink).set(1, this.site());
    this.lead();
    for (let step = 0; step < 50; step++) this.step();
    for (const unit of [1, 2, 3, 4, 5])
      this.from({ type: 'mobility-request', procedure: 'register', unit, group: 200 });
  }

  /** A new leader, which knows only the plan. */
  lead(): void {
    this.controller = new Controller();
    this.controller.provision(
      { network: this.plan.network, home: homeRegisterOf(this.plan, 1), visitors: [] },
      this.nowMs,
    );
    for (const [site, uplink] of this.uplinks) {
      this.controller.linkUp(site, this.nowMs);
      uplink.linkUp('core', this.nowMs);
    }
    this.deliver();
    this.controller.lead(++this.epoch, this.nowMs);
  }

  get call() {
    return this.controller.status().calls.at(0);
  }

  /** The level of each frame of speech that has gone to the radios. */
  get sent(): number[] {
    return this.media.flatMap(({ content }) => speechOf(content.halves, 'half-rate')).map(levelOf);
  }

  /** What a radio has been told of its calls. */
  answers(unit: number): string[] {
    return this.told.flatMap(({ type, wait, refusal, reason, ...command }) =>
      command.unit === unit && type !== 'mobility-result' ? (wait ?? refusal ?? reason ?? type) : [],
    );
  }

  from(event): void {
    this.uplinks.get(1).event(event, this.nowMs);
    this.deliver();
  }

  dial(unit: number, more: object = { digits: `555000${unit}` }): Phone | undefined {
    const request = {
      kind: 'individual',
      unit,
      group: 0,
      callee: TELEPHONE_UNIT,
      emergency: false,
      codec: 'half-rate',
      ...more,
    };
    const before = this.dialled.length;
    this.waiting.set(unit, { ...request, waitedMs: 0 });
    this.from({ type: 'call-request', ...request });
    return this.dialled.at(before);
  }

  ring(called: string, caller = '+1 555-0100'): Phone {
    const phone = new Phone();
    this.exchange.fromTelephone(phone, { called, caller });
    this.deliver();
    return phone;
  }

  /** One whole transmission of a radio reaches the trunk. */
  relay(talker: number, frames: Uint8Array[]): void {
    const framer = new Framer({ ...this.legs.get(this.call.callId), unit: talker }, 4800);
    const contents = [framer.opening()];
    while (frames.length > 0) contents.push(framer.next(frames, true));
    [...contents, framer.closing()].forEach((content, sequence) =>
      this.exchange.relayed({
        callId: this.call.callId,
        talker,
        transmission: this.nowMs,
        sequence,
        last: sequence === contents.length,
        content,
      }),
    );
  }

  async run(ms: number): Promise<void> {
    for (const endMs = this.nowMs + ms; this.nowMs < endMs; this.step())
      // The vocoder's answers come by way of promises.
      for (let turn = 0; turn < 5; turn++) await undefined;
  }

  private step(): void {
    this.deliver();
    this.nowMs += STEP_MS;
    this.controller.advance(this.nowMs);
    for (const uplink of this.uplinks.values()) uplink.tick(this.nowMs);
    this.exchange.tick(this.nowMs);
    this.deliver();
  }

  private site(): Uplink {
    const { legs, waiting } = this;
    const uplink = new Uplink(
      { site: 1, callIdPrefix: 's' },
      {
        ...{ configure: () => undefined, setMode: () => undefined, resendRequests: () => undefined },
        ceiling: () => 'wide-area',
        report: () => ({
          channels: this.plan.network.sites[0].trafficChannels,
          clearing: [],
          tiedGroups: [],
          waiting: [...waiting.values()],
          calls: [...legs.values()],
        }),
        command: (command) => {
          this.told.push(command);
          const { type, callId, unit } = command;
          if (type !== 'call-queued') waiting.delete(unit);
          if (type === 'grant') legs.set(callId, { ...legOf(command), ageMs: 0, silentMs: 0 });
          if (type !== 'release') return;
          uplink.event({ type: 'channel-free', callId, channel: legs.get(callId).channel }, this.nowMs);
          legs.delete(callId);
        },
      },
      (effect) => this.post(1, effect),
      this.nowMs,
    );
    return uplink;
  }

  private post(site: number, { type, message }): void {
    if (type === 'send') this.mail.push(() => this.controller.message(site, message, this.nowMs));
  }

  private deliver(): void {
    do {
      this.mail.shift()?.();
      for (const effect of this.controller.takeEffects()) {
        if (effect.type === 'call-event') this.events.push(effect.event);
        if (effect.type === 'send')
          this.mail.push(() => this.uplinks.get(effect.site).message('core', effect.message, this.nowMs));
      }
    } while (this.mail.length > 0);
  }
}
