import { type ServerDuplexStream, type ServerWritableStream, status } from '@grpc/grpc-js';
import { Inject, Injectable, type OnModuleInit } from '@nestjs/common';
import { describePeer, GrpcServer, LOGGER, type Logger, peerOf, ServedStream } from '@talkpath/platform';
import { instrumentWire, tryFromWire, wire, WireError } from '@talkpath/proto';
import type { SiteId } from '@talkpath/trunking';
import { LinkThrottle } from '../sites/link-throttle';
import { ControllerHost } from '../zone/controller-host';

/** For one site. The gateway has tighter limits of its own on the jobs that last. */
const MAX_JOBS = 64;
/** Ten seconds of a recording. */
const MAX_BACKLOG_ANSWERS = 100;
const MAX_ANSWER_OCTETS = 512 * 1024;
/** A job that lasts answers at least twice a second. */
const SILENCE_MS = 15_000;

type SiteCall = ServerDuplexStream<wire.AttachRequest, wire.AttachResponse>;
type JobCall = ServerWritableStream<wire.RunJobRequest, wire.RunJobResponse>;
type Asker = ServedStream<wire.RunJobRequest, wire.RunJobResponse>;

interface Attachment {
  stream: ServedStream<wire.AttachRequest, wire.AttachResponse>;
  jobs: Map<number, { asker: Asker; silence: NodeJS.Timeout }>;
}

/** Sites dial out, so their instruments are reached through here. It only passes messages on, leader or not. */
@Injectable()
export class InstrumentExchange implements OnModuleInit {
  private readonly sites = new Map<SiteId, Attachment>();
  private lastId = 0;

  constructor(
    @Inject(GrpcServer) private readonly server: GrpcServer,
    @Inject(ControllerHost) private readonly host: ControllerHost,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  onModuleInit(): void {
    this.server.addService<wire.SiteInstrumentServiceServer>(wire.SiteInstrumentServiceService, {
      attach: (call) => this.attach(call),
    });
    this.server.addService<wire.InstrumentServiceServer>(wire.InstrumentServiceService, {
      runJob: (call) => this.run(call),
    });
    this.host.replanned.subscribe(() => {
      for (const [site, { stream }] of this.sites)
        if (!this.isOurs(site)) stream.close(status.NOT_FOUND, stranger(site));
    });
  }

  private isOurs(site: SiteId): boolean {
    return this.host.zoneOf(site) === this.host.controller.zone;
  }

  private attach(call: SiteCall): void {
    let site: SiteId | undefined;
    const throttle = new LinkThrottle(call, () => undefined);
    const attachment: Attachment = {
      jobs: new Map(),
      stream: new ServedStream<wire.AttachRequest, wire.AttachResponse>(call, {
        onMessage: (message) => {
          throttle.charge();
          if (site === undefined) site = this.greet(call, attachment, message.site);
          else passOn(attachment, message);
        },
        onClose: () => {
          if (site !== undefined && this.sites.get(site) === attachment) this.sites.delete(site);
          for (const { asker } of attachment.jobs.values())
            asker.close(status.ABORTED, `the link to site ${site} was lost, or was too slow`);
        },
      }),
    };
  }

  private greet(call: SiteCall, attachment: Attachment, site: SiteId): SiteId | undefined {
    const { stream } = attachment;
    const peer = peerOf(call);
    if (peer && peer.site !== site)
      return void stream.close(
        status.PERMISSION_DENIED,
        `the certificate is for ${describePeer(peer)}, not ${site}`,
      );
    if (!this.isOurs(site)) return void stream.close(status.NOT_FOUND, stranger(site));
    this.sites.get(site)?.stream.close(status.ABORTED, `another gateway has attached as site ${site}`);
    this.sites.set(site, attachment);
    return site;
  }

  private run(call: JobCall): void {
    let release: () => void = () => undefined;
    const asker = new ServedStream<wire.RunJobRequest, wire.RunJobResponse>(call, {
      maxBacklogMessages: MAX_BACKLOG_ANSWERS,
      onClose: () => release(),
    });
    const request = tryFromWire(instrumentWire.jobRequest, call.request);
    if (request instanceof WireError) return asker.close(status.INVALID_ARGUMENT, request.message);
    const { site, job, actor } = request;
    const attachment = this.sites.get(site);
    if (!attachment) return asker.close(status.UNAVAILABLE, `site ${site} is not linked`);
    const { stream, jobs } = attachment;
    if (jobs.size >= MAX_JOBS)
      return asker.close(status.RESOURCE_EXHAUSTED, `site ${site} has its limit of ${MAX_JOBS} jobs`);

    const id = (this.lastId = (this.lastId + 1) >>> 0);
    const silence = setTimeout(
      () => asker.close(status.DEADLINE_EXCEEDED, `site ${site} does not answer`),
      SILENCE_MS,
    );
    jobs.set(id, { asker, silence: silence.unref() });
    release = () => {
      clearTimeout(silence);
      jobs.delete(id);
      stream.send({ id, job: undefined });
    };
    stream.send({ id, job: call.request.job });
    if (job.type !== 'survey' && job.type !== 'measure')
      this.logger.info({ site, actor, job }, "An operator gave a site's instruments a job");
  }
}

const stranger = (site: SiteId) => `this zone has no site ${site}`;

/** The asker ends the call once it has the last answer: ending it here could discard those still queued. */
function passOn({ jobs }: Attachment, { id, answer }: wire.AttachRequest): void {
  const job = jobs.get(id);
  if (!job || !answer) return;
  if (wire.InstrumentAnswer.encode(answer).finish().length > MAX_ANSWER_OCTETS)
    throw new Error(`An answer is over the limit of ${MAX_ANSWER_OCTETS} octets`);
  job.silence.refresh();
  job.asker.send({ answer });
}
