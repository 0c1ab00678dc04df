import type { EventLog } from '@talkpath/event-log';
import type { ServiceOptions } from '@talkpath/platform';
import type { ForcedMode } from '@talkpath/system-plan';
import type { Metrics } from '@talkpath/telemetry';
import type { SiteId } from '@talkpath/trunking';
import type { VocoderPool } from '@talkpath/vocoder';

export interface GatewayServiceOptions extends ServiceOptions {
  site: SiteId;
  /** The gRPC address of every call-control in the zone. */
  callControl: string[];
  /** Where the site keeps its copy of the registers. */
  dataDir: string;
  /** Describes the site's radios. With neither this nor `air`, it has none. */
  radioFile?: string;
  /** The `host:port` of simulated air. */
  air?: string;
  /** Holds the site to this mode or below, whatever the plan says. It serves when the site is cut off. */
  mode?: ForcedMode;
  /** For a site behind NAT or a proxy: where to find each relay address that call control gives. */
  addressMap?: Record<string, string>;
  /** The file of a module that exports `verify`. Absent: the built-in function, which no real radio passes. */
  authenticationPlugin?: string;
  /** For calls at half rate on a P25 channel. */
  vocoder?: VocoderPool;
  events: EventLog;
  metrics: Metrics;
  /** The modem thread has died, and the site is off the air for good. */
  onFatal: (error: Error) => void;
}
