import type { EventLog } from '@talkpath/event-log';
import type { DemoControls } from '@talkpath/live-view';
import type { ServiceOptions } from '@talkpath/platform';
import type { Metrics } from '@talkpath/telemetry';
import type { VocoderPool } from '@talkpath/vocoder';

/** The caller owns `events` and `metrics`, and closes them after the service. */
export interface AdminOptions extends ServiceOptions {
  databaseUrl: string;
  /** 0 takes any that is free. */
  port: number;
  /** Loopback by default. Any other needs `https` or `behindProxy`, and `publicUrl`. */
  host?: string;
  /** PEM files, read again when they change. */
  https?: { certFile: string; keyFile: string };
  /** One proxy stands in front, ends TLS, and sets X-Forwarded-For. */
  behindProxy?: boolean;
  /** Where browsers find it, such as `https://radio.example.org`. */
  publicUrl?: string;
  /** Takes the one-time log-in link, which by default is printed. */
  onLoginLink?: (url: string) => void;
  /** The `host:port` of each replica, as for `callControl`. */
  mobility: string | string[];
  callControl: string[];
  /** The dispatch service, for the page's dispatch position. */
  dispatch?: string[];
  /** With these, every start prints a log-in link. */
  demo?: DemoControls;
  /** Whether the rest of this process is ready; `/readyz` needs this and the admin's own links. */
  ready?: () => boolean;
  /** The built page. By default it is `web/` beside the bundle. */
  webRoot?: string;
  /** Without it, no history is built and no operator's action is published. */
  events?: EventLog;
  /** What `/metrics` serves, with the admin's own figures added. */
  metrics?: Metrics;
  /** How long history is kept: by default, calls for 365 days, air traffic for 7, recordings for 30 and the audit log for 730. */
  retention?: { callDays?: number; airDays?: number; recordingDays?: number; auditDays?: number };
  /** Turns recordings into sound. The caller starts and closes it. */
  vocoder?: VocoderPool;
}
