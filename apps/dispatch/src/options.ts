import type { GrpcServerOptions, ServiceOptions } from '@talkpath/platform';
import type { Metrics } from '@talkpath/telemetry';
import type { ZoneId } from '@talkpath/trunking';
import type { VocoderPool } from '@talkpath/vocoder';
import type { ZoneClientOptions } from '@talkpath/zone-client';
import type { PbxOptions } from './telephone/options';

/** `callControl` are those of its own zone. The caller owns `metrics` and `vocoder`, and closes them after the service. */
export interface DispatchOptions
  extends ServiceOptions, Pick<GrpcServerOptions, 'listen' | 'identity'>, Omit<ZoneClientOptions, 'site'> {
  /** 1 by default. */
  zone?: ZoneId;
  /** Tells it from the zone's other dispatch services: from 1, the default, to 16. */
  number?: number;
  /** Every call-control of the other zones. */
  peers?: string[];
  mobility: string | string[];
  databaseUrl: string;
  metrics: Metrics;
  vocoder?: VocoderPool;
  /** A system has one telephone trunk, at the first dispatch service of its lowest zone. */
  pbx?: PbxOptions;
}
