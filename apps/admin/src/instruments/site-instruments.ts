import { HttpException, Inject, Injectable, NotFoundException, type OnModuleDestroy } from '@nestjs/common';
import type { Grant } from '@talkpath/access';
import type { Job } from '@talkpath/instruments';
import { OPTIONS } from '@talkpath/platform';
import { InstrumentClient, JobError, type JobResult } from '@talkpath/zone-client';
import { Directory } from '../live/directory';
import type { AdminOptions } from '../options';

const STATUSES = { missing: 404, conflict: 409, overloaded: 503, unreachable: 503 };

/** The sites' instruments, with their refusals as HTTP's. */
@Injectable()
export class SiteInstruments implements OnModuleDestroy {
  private readonly client: InstrumentClient;

  constructor(
    @Inject(OPTIONS) { callControl }: AdminOptions,
    @Inject(Directory) private readonly directory: Directory,
  ) {
    this.client = new InstrumentClient(callControl);
  }

  onModuleDestroy(): void {
    this.client.close();
  }

  async *run(
    { principal }: Grant,
    site: number,
    job: Job,
    signal?: AbortSignal,
  ): AsyncGenerator<JobResult, void> {
    if (this.directory.network?.sites.every(({ code }) => code !== site))
      throw new NotFoundException(`The system has no site ${site}`);
    try {
      yield* this.client.run({ site, job, actor: principal.name }, signal);
    } catch (error) {
      throw error instanceof JobError ? new HttpException(error.message, STATUSES[error.reason]) : error;
    }
  }

  /** For a job that does not last, and so has one result at most. */
  async ask(grant: Grant, site: number, job: Job): Promise<JobResult | undefined> {
    for await (const result of this.run(grant, site, job)) return result;
    return undefined;
  }
}
