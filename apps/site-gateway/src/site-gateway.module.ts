import { Module } from '@nestjs/common';
import { InstrumentDesk } from './instruments/instrument-desk';
import { InstrumentLinks } from './instruments/instrument-links';
import { CoreLinks } from './links/core-links';
import { ModemThread } from './modem/modem-thread';
import { CallTracing } from './monitoring/call-tracing';
import { SiteJournal } from './monitoring/site-journal';
import { SiteMetrics } from './monitoring/site-metrics';
import { Transcoder } from './p25/transcoder';
import { RegisterFile } from './store/register-file';

@Module({
  providers: [
    RegisterFile,
    ModemThread,
    CallTracing,
    SiteJournal,
    CoreLinks,
    SiteMetrics,
    Transcoder,
    InstrumentDesk,
    InstrumentLinks,
  ],
})
export class SiteGatewayModule {}
