import type { ChannelState } from '@talkpath/instruments';
import { isPartnerSite } from '@talkpath/trunking';
import { type ReactNode, useState } from 'react';
import { useSession } from '../access/session';
import { useLive } from '../live/live';
import { siteName } from '../live/words';
import { useRoute } from '../page/route';
import { Trouble } from '../parts/form';
import { Tabs } from '../parts/panel';
import { useAnswer } from '../rest/use-answer';
import { PatternPanel } from './pattern-panel';
import { RecordPanel } from './record-panel';
import { SignalPanel } from './signal-panel';
import { useReadings } from './use-readings';
import { PATTERNS } from './words';

const SURVEY_MS = 1_000;

/** The instruments of one channel, at `#/instruments/SITE/CHANNEL`. */
export function Scope() {
  const [, site, channel] = useRoute().steps.map(Number);
  const sites = useLive().view?.sites.filter(({ id }) => !isPartnerSite(id));
  const chosen = site || sites?.at(0)?.id;
  if (chosen === undefined) return <main className="quiet">{sites && 'The system has no sites.'}</main>;
  return (
    <SiteScope site={chosen} channel={channel}>
      <select
        aria-label="Site"
        value={chosen}
        onChange={({ target }) => (location.hash = `#/instruments/${target.value}`)}
      >
        {sites?.map((each) => (
          <option key={each.id} value={each.id}>
            {siteName(each)}
          </option>
        ))}
      </select>
    </SiteScope>
  );
}

function SiteScope({ site, channel, children }: { site: number; channel?: number; children: ReactNode }) {
  const { can } = useSession();
  const { data, failure, loading, reload } = useAnswer<{ channels: ChannelState[] }>(
    `instruments/${site}`,
    SURVEY_MS,
  );
  const [round, setRound] = useState(0);
  const channels = loading ? undefined : data?.channels;
  const state = channels?.find((each) => !channel || each.channel === channel);
  const path = `instruments/${site}/${state?.channel}`;
  const tabs = channels?.map(
    (each) => [each.channel, `Ch ${each.channel}${each.sending ? ' ▲' : ''}`] as const,
  );
  const missing = channel ? `The site has no channel ${channel}.` : 'The site has no plan yet.';
  return (
    <main className="scope">
      <div className="row">
        {children}
        <Tabs
          label="Channels"
          base={`#/instruments/${site}`}
          tabs={Object.fromEntries(tabs ?? [])}
          current={String(state?.channel)}
        />
        {state?.sending && (
          <p className="degraded">
            ▲ Out of service, sending {PATTERNS[state.sending.pattern]} for{' '}
            {Math.ceil(state.sending.remainingMs / 1000)} s more
          </p>
        )}
        <button className="reset" disabled={!state} onClick={() => setRound(round + 1)}>
          Reset counts and peaks
        </button>
      </div>
      <Trouble of={failure ?? (channels && !state ? missing : undefined)} />
      {state && (
        <>
          <Signals key={`${path} ${round}`} path={path} explained={failure !== undefined} />
          <div className="tools" key={path}>
            {can('test-channel') && <PatternPanel path={path} state={state} onChange={reload} />}
            {can('record-channel') && <RecordPanel path={path} receivers={state.receivers} />}
          </div>
        </>
      )}
    </main>
  );
}

/** `explained`: the page already says what is wrong with the site. */
function Signals({ path, explained }: { path: string; explained: boolean }) {
  const { signals, fault } = useReadings(`${path}/readings`);
  return (
    <>
      {!explained && <Trouble of={fault} />}
      {signals.length === 0 && !fault && <p className="empty quiet">Waiting for the first reading.</p>}
      {signals.map((signal) => (
        <SignalPanel key={signal.receiver ?? ''} signal={signal} stale={fault !== undefined} />
      ))}
    </>
  );
}
