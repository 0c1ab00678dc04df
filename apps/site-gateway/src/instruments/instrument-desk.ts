import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { Inject, Injectable, type OnModuleDestroy, type OnModuleInit } from '@nestjs/common';
import { type Answer, type Capture, isLast, type Job } from '@talkpath/instruments';
import { LOGGER, type Logger } from '@talkpath/platform';
import { ModemThread } from '../modem/modem-thread';
import type { FromAnalysis, ToAnalysis } from './analysis-worker';

/** Each is a tenth of a second of one job. */
const MAX_WAITING_CAPTURES = 200;
/** The thread outlives the last job by this long, since an operator goes from channel to channel. */
const IDLE_MS = 30_000;

/** Runs jobs: the modem's thread copies the samples, and a thread that exists only meanwhile works on them. */
@Injectable()
export class InstrumentDesk implements OnModuleInit, OnModuleDestroy {
  private readonly jobs = new Map<number, (answer: Answer) => void>();
  private lastId = 0;
  private analysis: { worker: Worker; waiting: number; idle: NodeJS.Timeout } | undefined;

  constructor(
    @Inject(ModemThread) private readonly modem: ModemThread,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  onModuleInit(): void {
    this.modem.effects.subscribe((effect) => {
      if (effect.type !== 'instruments') return;
      const { news } = effect;
      if (news.type === 'answer') this.answer(news.id, news.answer);
      else if (this.jobs.has(news.capture.id)) this.analyse(news.capture);
    });
  }

  onModuleDestroy(): void {
    this.jobs.clear();
    this.stopAnalysis();
  }

  /** Returns a function that cancels the job. */
  run(job: Job, onAnswer: (answer: Answer) => void): () => void {
    const id = ++this.lastId;
    this.jobs.set(id, onAnswer);
    this.modem.post({ type: 'instruments', order: { id, job } });
    return () => this.end(id);
  }

  private answer(id: number, answer: Answer): void {
    this.jobs.get(id)?.(answer);
    if (isLast(answer)) this.end(id);
  }

  private end(id: number): void {
    if (!this.jobs.delete(id)) return;
    this.modem.post({ type: 'instruments', order: { id } });
    this.analysis?.worker.postMessage(id satisfies ToAnalysis);
  }

  private analyse(capture: Capture): void {
    const analysis = (this.analysis ??= this.startAnalysis());
    if (analysis.waiting >= MAX_WAITING_CAPTURES)
      return this.giveUp(capture.id, "The site's computer cannot keep up with its instruments");
    analysis.waiting++;
    analysis.idle.refresh();
    analysis.worker.postMessage(capture satisfies ToAnalysis);
  }

  private startAnalysis(): NonNullable<InstrumentDesk['analysis']> {
    // The build puts the thread's bundle beside the one that this file is in.
    const worker = new Worker(join(__dirname, 'analysis-worker.js'));
    const analysis = { worker, waiting: 0, idle: setTimeout(() => this.stopAnalysis(), IDLE_MS) };
    worker.on('message', ({ id, answers }: FromAnalysis) => {
      analysis.waiting--;
      for (const answer of answers) this.answer(id, answer);
    });
    worker.on('error', (err) => {
      this.logger.error({ err }, "The instruments' thread failed");
      this.stopAnalysis();
      for (const id of this.jobs.keys())
        this.giveUp(id, "The instruments failed; the gateway's log has the cause");
    });
    return analysis;
  }

  private stopAnalysis(): void {
    clearTimeout(this.analysis?.idle);
    void this.analysis?.worker.terminate();
    this.analysis = undefined;
  }

  private giveUp(id: number, message: string): void {
    this.answer(id, { type: 'refused', reason: 'overloaded', message });
  }
}
