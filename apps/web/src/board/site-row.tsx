import type { LiveCall, LiveChannel, LiveSite } from '@talkpath/live-view';
import { isPartnerSite } from '@talkpath/trunking';
import { counted, siteName, unitName } from '../live/words';
import { Called, EmergencyTag, Name, Phase } from './marks';
import { SiteService } from './site-service';

const STATES: Record<LiveChannel['state'], string> = {
  call: 'In use',
  free: 'Free',
  clearing: 'Clearing',
  unknown: 'Unknown',
};

export interface SiteProps {
  site: LiveSite;
  callsById: Map<string, LiveCall>;
  revision: number;
}

/** A site, with each channel in words. */
export function SiteRow({ site, callsById, revision }: SiteProps) {
  return (
    <article className={site.linked ? 'site' : 'site unlinked'} aria-label={siteName(site)}>
      <header>
        <h3>
          <Name of={site} say={siteName} />
        </h3>
        <p className="quiet">
          Site {site.id}
          {site.radios !== undefined && ` · ${counted(site.radios, 'radio')}`}
        </p>
        <p className="link">{site.linked ? '✓ Linked' : '✕ No link'}</p>
        <SiteService site={site} planRevision={revision} />
      </header>
      <ul className="channels">
        {[site.controlChannel, site.secondControlChannel]
          .filter((number) => number !== undefined)
          .map((number) => (
            <IdleChannel
              key={number}
              number={number}
              kind={site.linked ? 'control' : 'unknown'}
              word={
                number === site.controlChannel && site.controlMovedFrom
                  ? `Control, moved from ${site.controlMovedFrom}`
                  : 'Control'
              }
            />
          ))}
        {site.channels.map((channel) => {
          const { number, state } = channel;
          // A border has 255 lines.
          if (state === 'free' && isPartnerSite(site.id)) return null;
          const call = channel.state === 'call' ? callsById.get(channel.callId) : undefined;
          const withdrawn = state === 'unknown' && site.linked && site.mode === 'wide-area';
          return call ? (
            <BusyChannel key={number} number={number} call={call} site={site} />
          ) : (
            <IdleChannel
              key={number}
              number={number}
              kind={state}
              word={withdrawn ? 'Out of service' : STATES[state]}
            />
          );
        })}
        {site.conventionalChannels.map((number) => (
          <IdleChannel
            key={number}
            number={number}
            kind={site.linked ? 'control' : 'unknown'}
            word="Conventional"
          />
        ))}
      </ul>
    </article>
  );
}

const IdleChannel = ({ number, kind, word }: { number: number; kind: string; word: string }) => (
  <li className={`channel ${kind}`}>
    <p className="number">Ch {number}</p>
    <p>{word}</p>
  </li>
);

function BusyChannel({ number, call, site }: { number: number; call: LiveCall; site: LiveSite }) {
  const { phase, emergency, unit } = call;
  return (
    <li className={`channel call ${phase} ${emergency ? 'emergency' : ''}`}>
      <p className="number">
        Ch {number} <Phase phase={phase} />
      </p>
      <p className="group">
        <Called parties={call} />
      </p>
      <p>
        <Name of={unit} say={unitName} />
        {call.site.id === site.id && <span className="quiet"> · here</span>}
      </p>
      <EmergencyTag emergency={emergency} />
    </li>
  );
}
