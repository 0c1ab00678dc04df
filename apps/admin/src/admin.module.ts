import { Inject, Module, type OnApplicationShutdown, type OnModuleInit } from '@nestjs/common';
import { APP_FILTER, APP_GUARD } from '@nestjs/core';
import { DatabaseLink } from '@talkpath/database';
import { LOGGER, type Logger, OPTIONS } from '@talkpath/platform';
import { AccessGuard } from './access/access.guard';
import { AuditController } from './access/audit.controller';
import { CredentialsController } from './access/credentials.controller';
import { HttpAccess } from './access/http-access';
import { SessionController } from './access/session.controller';
import { ConsoleGateway } from './console/console-gateway';
import { DemoController } from './demo/demo.controller';
import { HistoryController } from './history/history.controller';
import { HistoryReader } from './history/reader';
import { Recorder } from './history/recorder';
import { RecordingsController } from './history/recordings.controller';
import { ReportsController } from './history/reports.controller';
import { Retention } from './history/retention';
import { ErrorFilter } from './http/error-filter';
import { OpenApiController } from './http/openapi.controller';
import { OperationsController } from './http/operations.controller';
import { InstrumentsController } from './instruments/instruments.controller';
import { SiteInstruments } from './instruments/site-instruments';
import { Directory } from './live/directory';
import { LiveController } from './live/live.controller';
import { Monitor } from './live/monitor';
import { NocController } from './live/noc.controller';
import { ZoneFeed } from './live/zone-feed';
import { ZoneMetrics } from './metrics/zone-metrics';
import type { AdminOptions } from './options';
import { ActionRelay } from './provisioning/action-relay';
import { BulkWork } from './provisioning/bulk-work';
import { LISTS_CONTROLLERS } from './provisioning/lists.controller';
import { RECORDS_CONTROLLERS } from './provisioning/records.controller';
import { StoredRevision } from './provisioning/stored-revision';
import { SystemController } from './provisioning/system.controller';

@Module({
  controllers: [
    OperationsController,
    OpenApiController,
    SessionController,
    CredentialsController,
    AuditController,
    SystemController,
    ...RECORDS_CONTROLLERS,
    ...LISTS_CONTROLLERS,
    LiveController,
    NocController,
    DemoController,
    HistoryController,
    ReportsController,
    RecordingsController,
    InstrumentsController,
  ],
  providers: [
    { provide: APP_GUARD, useClass: AccessGuard },
    { provide: APP_FILTER, useClass: ErrorFilter },
    HttpAccess,
    BulkWork,
    Directory,
    ZoneFeed,
    Monitor,
    ConsoleGateway,
    StoredRevision,
    ActionRelay,
    HistoryReader,
    Recorder,
    Retention,
    ZoneMetrics,
    SiteInstruments,
    {
      provide: DatabaseLink,
      inject: [OPTIONS, LOGGER],
      useFactory: ({ databaseUrl }: AdminOptions, logger: Logger) => new DatabaseLink(databaseUrl, logger),
    },
  ],
})
export class AdminModule implements OnModuleInit, OnApplicationShutdown {
  constructor(@Inject(DatabaseLink) private readonly link: DatabaseLink) {}

  onModuleInit(): Promise<void> {
    return this.link.start();
  }

  /** After the providers that use it have stopped. */
  onApplicationShutdown(): Promise<void> {
    return this.link.close();
  }
}
