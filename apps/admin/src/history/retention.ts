import { Inject, Injectable, type OnModuleDestroy, type OnModuleInit } from '@nestjs/common';
import { DatabaseLink, HistoryWriter } from '@talkpath/database';
import { LOGGER, type Logger, OPTIONS } from '@talkpath/platform';
import { Chore } from '../chore';
import type { AdminOptions } from '../options';

const DAY_MS = 86_400_000;
const MAX_DAYS = 36_500;
const PRUNE_INTERVAL_MS = 60_000;

export function keptDays({ retention = {} }: AdminOptions) {
  const { callDays = 365, airDays = 7, recordingDays = 30, auditDays = 730 } = retention;
  return { callDays, airDays, recordingDays, auditDays };
}

/** Deletes history as it comes of age. */
@Injectable()
export class Retention implements OnModuleInit, OnModuleDestroy {
  private chore: Chore | undefined;

  constructor(
    @Inject(OPTIONS) private readonly options: AdminOptions,
    @Inject(DatabaseLink) private readonly link: DatabaseLink,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  onModuleInit(): void {
    const { callDays, airDays, recordingDays, auditDays } = keptDays(this.options);
    if (![callDays, airDays, recordingDays, auditDays].every((days) => days > 0 && days <= MAX_DAYS)) {
      throw new Error(`History must be kept for more than 0 days, and at most ${MAX_DAYS}`);
    }
    this.link.whenOpen((database) => {
      const writer = new HistoryWriter(database);
      this.chore = new Chore('delete old history', PRUNE_INTERVAL_MS, this.logger, async (signal) => {
        const ago = (days: number) => Date.now() - days * DAY_MS;
        const before = {
          callsMs: ago(callDays),
          airMs: ago(airDays),
          recordingsMs: ago(recordingDays),
          auditMs: ago(auditDays),
        };
        for (let more = true; more && !signal.aborted;) more = await writer.prune(before);
      });
    });
  }

  async onModuleDestroy(): Promise<void> {
    await this.chore?.close();
  }
}
