import { type ServerDuplexStream, status } from '@grpc/grpc-js';
import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import { context, propagation, ROOT_CONTEXT, SpanKind, trace, type Counter } from '@opentelemetry/api';
import {
  describePeer,
  GrpcServer,
  LOGGER,
  type Logger,
  onRevoked,
  OPTIONS,
  peerOf,
  ServedStream,
  steadyNowMs,
} from '@talkpath/platform';
import {
  asOctets,
  BUNDLES,
  fromSite,
  LINK_VERSIONS,
  type LinkRequest,
  type LinkResponse,
  toSite,
  wire,
} from '@talkpath/proto';
import { Backlog, type SiteMessage } from '@talkpath/site-link';
import type { Network } from '@talkpath/system-plan';
import {
  type HomeUpdate,
  isConsoleSite,
  isPartnerSite,
  type SiteId,
  TRUNK_SITE,
  type ZoneId,
} from '@talkpath/trunking';
import { Bundler } from '@talkpath/zone-client';
import type { CallControlOptions } from '../options';
import { RelayControl } from '../peers/relay-control';
import { ControllerHost } from '../zone/controller-host';
import { LinkThrottle, REPORT_COST } from './link-throttle';
import { mayWait, Pace } from './pace';

type Call = ServerDuplexStream<wire.LinkRequest, Buffer>;
type Traced = SiteMessage & { traceparent?: string };
type Link = ServedStream<wire.LinkRequest, Buffer>;

/** Between slices, the thread reads its sockets and runs its timers. */
const SLICE_MS = 2;

const { link: METHOD } = wire.SiteLinkServiceService;

const isReport = (message: LinkRequest) => message.type === 'event' && message.event.type === 'report';
const nameOf = (site: SiteId) =>
  site === TRUNK_SITE
    ? 'the telephone trunk'
    : isPartnerSite(site)
      ? `partner ${site - TRUNK_SITE}`
      : `${isConsoleSite(site) ? 'console' : 'site'} ${site}`;
const misplaced = (site: SiteId, home: ZoneId, zone: ZoneId) =>
  `${nameOf(site)} is in zone ${home}, and this is zone ${zone}`;

/** Holds one link for each of the zone's sites, borders and consoles, between gRPC and the controller. */
@Injectable()
export class SiteLinkEndpoint implements OnModuleInit {
  readonly backlog = new Backlog<Traced>((site, message) => this.deliver(site, message));
  private working = false;
  private readonly pace = new Pace();
  private readonly links = new Map<SiteId, { link: Link; bundler: Bundler; version: number }>();
  private readonly revocationWatches = new Map<SiteId, () => void>();
  private readonly limited: Counter;
  private readonly plans = new WeakMap<HomeUpdate, { network: Network; epoch: number; octets: Buffer }>();

  constructor(
    @Inject(OPTIONS) { metrics }: CallControlOptions,
    @Inject(GrpcServer) private readonly server: GrpcServer,
    @Inject(ControllerHost) private readonly host: ControllerHost,
    @Inject(RelayControl) private readonly relays: RelayControl,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {
    const description = 'Times that a site was held back for sending too fast';
    this.limited = metrics.meter.createCounter('talkpath_link_rate_limited', { description });
  }

  onModuleInit(): void {
    // Messages are encoded here, so that a plan is encoded once for all the sites.
    const link = { ...METHOD, responseSerialize: asOctets };
    this.server.addService({ link }, { link: (call: Call) => this.accept(call) });
    this.host.effects.subscribe((effect) =>
      effect.type === 'send' ? this.send(effect.site, effect.message) : this.pace.follow(effect),
    );
    this.relays.moved.subscribe(() => this.links.forEach((_, site) => this.sendRelays(site)));
    this.host.replanned.subscribe(() => this.dismissMoved());
  }

  private dismissMoved(): void {
    const { zone } = this.host.controller;
    for (const [site, { link }] of this.links) {
      const home = this.host.zoneOf(site) ?? zone;
      if (home === zone) continue;
      link.close(status.FAILED_PRECONDITION, misplaced(site, home, zone));
      this.relays.removeKey(site);
    }
  }

  private accept(call: Call): void {
    let site: SiteId | undefined;
    const throttle = new LinkThrottle(call, () => this.limited.add(1, { site }));
    const link: Link = new ServedStream<wire.LinkRequest, Buffer>(call, {
      onMessage: (received) => {
        const { messages, count } = fromSite.open(received);
        throttle.charge(count + (REPORT_COST - 1) * messages.filter(isReport).length);
        for (const message of messages) {
          if (message.type === 'hello' && site === undefined) site = this.greet(call, link, message);
          else if (message.type === 'hello' || site === undefined)
            throw new Error('A link opens with one hello');
          else this.receive(site, message);
        }
      },
      onClose: (reason) => {
        if (site === undefined || this.links.get(site)?.link !== link) return;
        this.links.delete(site);
        this.logger.debug({ site, reason }, 'A site link closed');
      },
    });
  }

  private receive(site: SiteId, message: Traced): void {
    this.backlog.add(site, message, steadyNowMs());
    if (!this.working) this.workLater();
  }

  private workLater(): void {
    this.working = !this.backlog.empty;
    if (!this.working) return;
    setImmediate(() => {
      const untilMs = performance.now() + SLICE_MS;
      do this.backlog.step();
      while (!this.backlog.empty && performance.now() < untilMs);
      this.workLater();
    });
  }

  /** A message that trips the engine costs the link that it came by, and not the process. */
  private deliver(site: SiteId, message: Traced): void {
    try {
      this.underTrace(message.traceparent, () =>
        this.host.run((controller, nowMs) => controller.message(site, message, nowMs)),
      );
    } catch (err) {
      this.logger.error({ err, site }, "A site's message could not be handled");
      this.links
        .get(site)
        ?.link.close(status.INVALID_ARGUMENT, err instanceof Error ? err.message : String(err));
    }
  }

  private underTrace(traceparent: string | undefined, deliver: () => void): void {
    if (!traceparent) return deliver();
    const parent = propagation.extract(ROOT_CONTEXT, { traceparent });
    const span = trace.getTracer('talkpath').startSpan('call request', { kind: SpanKind.SERVER }, parent);
    context.with(trace.setSpan(parent, span), deliver);
    span.end();
  }

  private greet(
    call: Call,
    link: Link,
    { site, minVersion, maxVersion, mediaKey }: Extract<LinkRequest, { type: 'hello' }>,
  ): SiteId | undefined {
    const peer = peerOf(call);
    if (peer && (isConsoleSite(site) || site === TRUNK_SITE ? peer.role !== 'dispatch' : peer.site !== site))
      return void link.close(
        status.PERMISSION_DENIED,
        `the certificate is for ${describePeer(peer)}, not ${site}`,
      );
    const version = Math.min(maxVersion, LINK_VERSIONS.max);
    if (version < Math.max(minVersion, LINK_VERSIONS.min)) {
      const ours = `${LINK_VERSIONS.min} to ${LINK_VERSIONS.max}`;
      return void link.close(
        status.FAILED_PRECONDITION,
        `the site speaks link versions ${minVersion} to ${maxVersion}, and call control ${ours}`,
      );
    }
    const { network, zone } = this.host.controller;
    if (!network) return void link.close(status.UNAVAILABLE, 'call control has no plan yet');
    const home = this.host.zoneOf(site);
    if (home === undefined) return void link.close(status.NOT_FOUND, `the system has no ${nameOf(site)}`);
    if (home !== zone) return void link.close(status.FAILED_PRECONDITION, misplaced(site, home, zone));

    this.backlog.flush(site);
    this.links.get(site)?.link.close(status.ABORTED, `another gateway has linked as site ${site}`);
    const bundler = new Bundler(
      (messages) => toSite.bundle(messages, this.pace.holdMsAt(site)),
      (octets) => link.send(octets),
    );
    this.links.set(site, { link, bundler, version });
    this.relays.setKey(site, mediaKey);
    this.revocationWatches.get(site)?.();
    this.revocationWatches.set(
      site,
      onRevoked(call, () => this.relays.removeKey(site)),
    );
    this.limited.add(0, { site });
    this.host.run((controller, nowMs) => controller.linkUp(site, nowMs));
    this.send(site, { type: 'welcome', epoch: this.host.controller.epoch ?? 0, version });
    this.sendRelays(site);
    this.logger.debug({ site, version }, 'A site linked');
    return site;
  }

  private sendRelays(site: SiteId): void {
    const { epoch } = this.host.controller;
    const { addresses } = this.relays;
    if (epoch !== undefined && addresses.length > 0) this.send(site, { type: 'relays', epoch, addresses });
  }

  private send(site: SiteId, message: LinkResponse): void {
    const { bundler, version = 0 } = this.links.get(site) ?? {};
    if (!bundler) return;
    const octets = message.type === 'plan' ? this.encodePlan(message) : toSite.encode(message);
    this.pace.count(performance.now());
    const holdMs = this.pace.holdMsAt(site);
    if (holdMs > 0 && version >= BUNDLES.fromVersion) bundler.add(octets, mayWait(message) ? holdMs : 0);
    else bundler.send(octets);
  }

  private encodePlan(plan: Extract<LinkResponse, { type: 'plan' }>): Buffer {
    const { home, network, epoch } = plan;
    const held = this.plans.get(home);
    const octets = held?.network === network && held.epoch === epoch ? held.octets : toSite.encode(plan);
    this.plans.set(home, { network, epoch, octets });
    return octets;
  }
}
