import { Inject, Injectable, type OnModuleDestroy, type OnModuleInit } from '@nestjs/common';
import { DatabaseLink, PlanStore } from '@talkpath/database';
import { LOGGER, type Logger } from '@talkpath/platform';
import { RegisterKeeper } from '../registers/register-keeper';

const RETRY_MS = 500;

/** Keeps the home register at the latest revision in Postgres. In an outage the last one stays in force. */
@Injectable()
export class PlanFollower implements OnModuleInit, OnModuleDestroy {
  private closed = false;
  private behind = false;
  private loading = false;
  private retry: NodeJS.Timeout | undefined;

  constructor(
    @Inject(DatabaseLink) private readonly link: DatabaseLink,
    @Inject(RegisterKeeper) private readonly keeper: RegisterKeeper,
    @Inject(LOGGER) private readonly logger: Logger,
  ) {}

  async onModuleInit(): Promise<void> {
    await this.link.start();
    let firstLoad: Promise<void> | undefined;
    this.link.whenOpen((database) => {
      const store = new PlanStore(database);
      const follow = () => {
        this.behind = true;
        return this.catchUp(store);
      };
      firstLoad = follow();
      store.watch((revision) => void (revision === this.keeper.revision || follow()));
    });
    await firstLoad;
  }

  onModuleDestroy(): void {
    this.closed = true;
    clearTimeout(this.retry);
  }

  /** One load at a time, so that an older revision cannot land after a newer. */
  private async catchUp(store: PlanStore): Promise<void> {
    if (this.loading) return;
    this.loading = true;
    clearTimeout(this.retry);
    try {
      while (this.behind && !this.closed) {
        this.behind = false;
        await this.load(store);
      }
    } catch (err) {
      if (this.closed) return;
      this.logger.warn({ err }, 'Cannot load the new system plan; keeping the last');
      this.behind = true;
      this.retry = setTimeout(() => void this.catchUp(store), RETRY_MS);
    } finally {
      this.loading = false;
    }
  }

  private async load(store: PlanStore): Promise<void> {
    const stored = await store.load();
    if (!stored) return this.logger.warn('The database holds no system plan yet');
    // Not only a higher revision: restoring a backup brings a lower one.
    if (stored.revision === this.keeper.revision) return;
    await this.keeper.provision(stored);
    this.logger.info(
      { revision: stored.revision, radios: stored.plan.units.length },
      'Loaded the system plan',
    );
  }
}
