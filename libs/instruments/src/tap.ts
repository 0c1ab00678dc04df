import {
  BLOCK_MS,
  type BlockModem,
  type Emissions,
  type Reception,
  type Receptions,
} from '@talkpath/radio-port';
import type { Capture, Signal } from './capture';
import type { Answer, ChannelState, Job, MeasureJob, PatternJob, RecordJob, Waveform } from './jobs';
import { PatternSender, patternsFor } from './patterns';

/** At one site at a time. Each costs processor time, or backhaul. */
export const MAX_JOBS = { measure: 4, record: 2 };
const CAPTURE_BLOCKS = 10;

export interface TappedSite {
  /** Every channel, with what it may carry, the usual one first. */
  channels(): Map<number, Waveform[]>;
  /** Why the channel may not send a pattern, as the end of a sentence that starts with it. */
  hindrance(channel: number): string | undefined;
  /** Takes one channel out of service, or none. */
  setTested(channel: number | undefined): void;
}

/** With no job, it cancels the one that has this ID. */
export interface TapOrder {
  id: number;
  job?: Job;
}

export type TapNews = { type: 'answer'; id: number; answer: Answer } | { type: 'capture'; capture: Capture };

interface Probe {
  job: MeasureJob | RecordJob;
  waveforms: Waveform[];
  blocksLeft: number;
  blocks: Signal[][];
  block: Signal[];
}

const refusal = (reason: Extract<Answer, { type: 'refused' }>['reason'], message: string): Answer => ({
  type: 'refused',
  reason,
  message,
});

/** A driver may use its buffers again. */
function copyOf(reception: Reception): Reception {
  if (reception.kind === 'iq') return { ...reception, iq: reception.iq.slice() };
  if (reception.kind === 'audio') return { ...reception, audio: reception.audio.slice() };
  return {
    ...reception,
    frames: reception.frames.map((frame) => ({ ...frame, octets: frame.octets.slice() })),
  };
}

/** Stands between a site's modems and its radios. It only copies samples out, and only while there is a job for them. */
export class Tap implements BlockModem {
  private readonly probes = new Map<number, Probe>();
  private sender: PatternSender | undefined;
  private received: Receptions = new Map();
  private emitted: Emissions = new Map();

  constructor(
    private readonly modem: BlockModem,
    private readonly site: TappedSite,
    private readonly tell: (news: TapNews) => void,
    private renderedSamples = 0,
  ) {}

  order({ id, job }: TapOrder): void {
    if (!job) return void this.probes.delete(id);
    const answer = this.begin(id, job);
    this.tell({ type: 'answer', id, answer });
    if (answer.type === 'survey') this.tell({ type: 'answer', id, answer: { type: 'done' } });
  }

  receive(receptions: Receptions, count: number): void {
    this.received = receptions;
    for (const { job, block } of this.probes.values())
      for (const reception of receptions.get(job.channel) ?? [])
        block.push({ ...copyOf(reception), direction: 'inbound' });
    this.modem.receive(receptions, count);
  }

  render(count: number): Emissions {
    this.renderedSamples += count;
    const emissions = this.takeOver((this.emitted = this.modem.render(count)), count);
    for (const [id, probe] of this.probes) {
      const iq = emissions.get(probe.job.channel)?.iq.slice() ?? new Float32Array(2 * count);
      this.endBlock(id, probe, { direction: 'outbound', receiver: '', kind: 'iq', iq });
    }
    return emissions;
  }

  private begin(id: number, job: Job): Answer {
    const channels = this.site.channels();
    if (job.type === 'survey')
      return { type: 'survey', channels: [...channels].map((entry) => this.stateOf(...entry)) };
    const waveforms = channels.get(job.channel);
    if (!waveforms) return refusal('missing', `The site has no channel ${job.channel}`);
    const state = this.stateOf(job.channel, waveforms);
    if (job.type === 'start-pattern') return this.startPattern(job, state);
    if (job.type !== 'stop-pattern') return this.startProbe(id, job, state);
    if (state.sending) this.sender?.finish();
    return { type: 'done' };
  }

  private stateOf(channel: number, waveforms: Waveform[]): ChannelState {
    const { sender } = this;
    const patterns = patternsFor(waveforms);
    const tested = sender?.job.channel;
    return {
      channel,
      waveforms,
      receivers: this.received.get(channel)?.map(({ receiver }) => receiver) ?? [],
      patterns,
      hindrance:
        patterns.length === 0
          ? `Channel ${channel} is not an NXDN channel`
          : (this.hindrance(channel) ??
            (tested === undefined ? undefined : `Channel ${tested} is already sending a test pattern`)),
      sending:
        sender && tested === channel
          ? { pattern: sender.job.pattern, remainingMs: sender.remainingMs }
          : undefined,
    };
  }

  private hindrance(channel: number): string | undefined {
    const why = this.site.hindrance(channel) ?? (this.emitted.has(channel) ? 'is on the air' : undefined);
    return why && `Channel ${channel} ${why}`;
  }

  private startPattern(job: PatternJob, { hindrance, patterns, waveforms }: ChannelState): Answer {
    if (hindrance) return refusal('conflict', hindrance);
    if (!patterns.includes(job.pattern))
      return refusal(
        'conflict',
        `Channel ${job.channel} cannot run at 9600 bps, as a full-rate pattern does`,
      );
    this.sender = new PatternSender(job, waveforms[0], this.renderedSamples);
    this.site.setTested(job.channel);
    return { type: 'done' };
  }

  private takeOver(emissions: Emissions, count: number): Emissions {
    const { sender } = this;
    if (!sender) return emissions;
    const { channel } = sender.job;
    // Service comes first: the site has its channel back the moment that it needs it.
    if (!sender.over && !this.hindrance(channel))
      return new Map(emissions).set(channel, sender.render(count));
    this.sender = undefined;
    this.site.setTested(undefined);
    return emissions;
  }

  private startProbe(id: number, job: Probe['job'], { waveforms, receivers }: ChannelState): Answer {
    const most = MAX_JOBS[job.type];
    if ([...this.probes.values()].filter((probe) => probe.job.type === job.type).length >= most) {
      const kind = job.type === 'record' ? 'recordings' : 'measurements';
      return refusal('overloaded', `The site is already making its limit of ${most} ${kind} at once`);
    }
    if (job.type === 'record' && job.direction === 'inbound') {
      const { channel, receiver = receivers.at(0) } = job;
      if (receiver === undefined) return refusal('conflict', `Channel ${channel} has no receiver that works`);
      if (!receivers.includes(receiver)) {
        const working = receivers.join(', ') || 'none';
        return refusal(
          'missing',
          `Channel ${channel} has no working receiver "${receiver}"; it has ${working}`,
        );
      }
      job = { ...job, receiver };
    }
    const blocksLeft = job.type === 'record' ? (1000 * job.seconds) / BLOCK_MS : Infinity;
    this.probes.set(id, { job, waveforms, blocksLeft, blocks: [], block: [] });
    return { type: 'started' };
  }

  private endBlock(id: number, probe: Probe, outbound: Signal): void {
    const { job, waveforms, blocks } = probe;
    blocks.push([outbound, ...probe.block.splice(0)]);
    const last = --probe.blocksLeft === 0;
    if (last) this.probes.delete(id);
    if (last || blocks.length === CAPTURE_BLOCKS)
      this.tell({ type: 'capture', capture: { id, job, waveforms, blocks: blocks.splice(0), last } });
  }
}
