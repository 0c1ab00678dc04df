import { Controller, Uplink } from '@talkpath/site-link';
import { homeRegisterOf, systemPlanSchema, zonesOf } from '@talkpath/system-plan';
import { consoleSite, legOf } from '@talkpath/trunking';
import { ConsoleSite } from '../src';

const STEP_MS = 10;
const PLAN = {
  system: { code: 77 },
  sites: [1, 2].map((code) => ({ code, controlChannel: 10 * code, trafficChannels: [10 * code + 1] })),
  units: [{ id: '1-9' }, { id: '901-902', groups: [202], sites: [2], barred: ['group-call', 'status'] }],
  groups: [{ id: '200-202' }],
};

/** Real controllers and a real console on a virtual clock. The radio sites only keep their channels and note what they are told. */
export class Bench {
  nowMs = 1_800_000_000_000;
  readonly site = consoleSite(1, 1);
  readonly console: ConsoleSite;
  readonly controllers = new Map<number, Controller>();
  /** What the console gave its host, what each radio site was told, and the zones' call events. */
  readonly effects = [];
  readonly told = { 1: [], 2: [] };
  readonly events = [];
  /** The console neither reads nor writes. */
  stalled = false;
  private readonly plan;
  private readonly uplinks = new Map<number, Uplink>();
  private readonly mail: (() => void)[] = [];
  private epoch = 0;

  /** Radios 1 and 2 are at site 1 on groups 200 and 201, and radios 3 and 4 at site 2 likewise. */
  constructor(changes = {}) {
    this.plan = systemPlanSchema.parse({ ...PLAN, ...changes });
    this.console = new ConsoleSite(
      this.site,
      (effect) => (effect.type === 'send' ? this.post(this.site, effect.message) : this.effects.push(effect)),
      () => this.nowMs,
    );
    this.uplinks.set(this.site, this.console.uplink);
    for (const { code, trafficChannels } of this.plan.network.sites) this.addSite(code, trafficChannels);
    for (const zone of zonesOf(this.plan.network)) this.lead(zone);
    this.run(1_000);
    for (const unit of [1, 2, 3, 4]) {
      const request = { procedure: 'register', unit, group: 201 - (unit % 2), fullRate: true };
      this.from(unit < 3 ? 1 : 2, { type: 'mobility-request', ...request });
    }
  }

  /** A new leader, which knows only the plan. */
  lead(zone: number): void {
    const controller = new Controller(zone);
    controller.provision(
      { network: this.plan.network, home: homeRegisterOf(this.plan, 1), visitors: [] },
      this.nowMs,
    );
    this.controllers.set(zone, controller);
    for (const [site, uplink] of this.uplinks) {
      if (this.zoneOf(site) !== zone) continue;
      controller.linkUp(site, this.nowMs);
      uplink.linkUp('core', this.nowMs);
    }
    this.deliver();
    controller.lead(++this.epoch, this.nowMs);
  }

  get calls() {
    return [...this.controllers.values()].flatMap((controller) => controller.status().calls);
  }

  from(site: number, event): void {
    this.uplinks.get(site).event(event, this.nowMs);
    this.deliver();
  }

  /** A radio asks for its group, and talks if it is granted. Returns the call's ID. */
  key(unit: number, more = {}): string | undefined {
    const site = unit < 3 ? 1 : 2;
    const request = {
      kind: 'conference',
      unit,
      group: 201 - (unit % 2),
      emergency: false,
      codec: 'half-rate',
      ...more,
    };
    const before = this.told[site].length;
    this.from(site, { type: 'call-request', ...request });
    const callId = this.told[site].slice(before).find(({ role }) => role === 'caller')?.callId;
    if (callId) this.from(site, { type: 'talk-start', callId, unit, emergency: request.emergency });
    return callId;
  }

  /** A dispatcher talks. Returns a list that grows with what the dispatcher is told. */
  talk(to, { unit = 901, frames = 50, emergency = false } = {}) {
    const log = [];
    this.console.attend(unit);
    this.deliver();
    const talk = this.console.talk(
      { kind: to.callee ? 'individual' : 'conference', unit, group: 0, emergency, ...to },
      { progress: (state) => log.push(state), ended: (ending) => log.push(ending) },
    );
    talk.say(
      Array.from({ length: frames }, (_, at) => new Uint8Array(to.codec === 'full-rate' ? 18 : 9).fill(at)),
    );
    talk.finish();
    this.deliver();
    return log;
  }

  of(type: string) {
    return this.effects.filter((effect) => effect.type === type);
  }

  run(ms: number): void {
    for (const endMs = this.nowMs + ms; this.nowMs < endMs; this.deliver()) {
      this.nowMs += STEP_MS;
      for (const controller of this.controllers.values()) controller.advance(this.nowMs);
      for (const [site, uplink] of this.uplinks) if (site !== this.site) uplink.tick(this.nowMs);
      if (!this.stalled) this.console.tick();
    }
  }

  private zoneOf(site: number): number {
    return this.plan.network.sites.find(({ code }) => code === site)?.zone ?? 1;
  }

  private addSite(site: number, channels: number[]): void {
    const legs = new Map();
    const uplink = new Uplink(
      { site, callIdPrefix: `s${site}` },
      {
        configure: () => undefined,
        ceiling: () => 'wide-area',
        setMode: () => undefined,
        resendRequests: () => undefined,
        report: () => ({ channels, clearing: [], tiedGroups: [], waiting: [], calls: [...legs.values()] }),
        command: (command) => {
          this.told[site].push(command);
          const { type, callId } = command;
          if (type === 'grant') legs.set(callId, { ...legOf(command), ageMs: 0, silentMs: 0 });
          if (type !== 'release') return;
          uplink.event({ type: 'channel-free', callId, channel: legs.get(callId).channel }, this.nowMs);
          legs.delete(callId);
        },
      },
      (effect) => effect.type === 'send' && this.post(site, effect.message),
      this.nowMs,
    );
    this.uplinks.set(site, uplink);
  }

  private post(site: number, message): void {
    this.mail.push(() => this.controllers.get(this.zoneOf(site)).message(site, message, this.nowMs));
  }

  private deliver(): void {
    do {
      this.mail.shift()?.();
      for (const effect of [...this.controllers.values()].flatMap((controller) => controller.takeEffects())) {
        if (effect.type === 'call-event') this.events.push(effect.event);
        if (effect.type === 'send-peer')
          this.mail.push(() => this.controllers.get(effect.zone)?.peerMessage(effect.message, this.nowMs));
        if (effect.type === 'send' && !(this.stalled && effect.site === this.site))
          this.mail.push(() => this.uplinks.get(effect.site).message('core', effect.message, this.nowMs));
      }
    } while (this.mail.length > 0);
  }
}
