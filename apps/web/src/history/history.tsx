import { useSession } from '../access/session';
import { useRoute } from '../page/route';
import { Tabs } from '../parts/panel';
import { CallStory } from './call-story';
import { Choice, Filter } from './filters';
import { AirTable, CallTable, RecordingTable } from './lists';
import { Search } from './search';

const PARTIES = (
  <>
    <Filter name="unit" label="Radio ID" />
    <Filter name="group" label="Group ID" />
  </>
);

export function History() {
  const [, part = 'calls', callId = ''] = useRoute().steps;
  const { can } = useSession();
  const tabs = { calls: 'Calls', air: 'Air traffic', ...(can('listen') && { recordings: 'Recordings' }) };
  return (
    <main className="sheet">
      <Tabs label="History" base="#/history" tabs={tabs} current={part === 'call' ? 'calls' : part} />
      {part === 'call' ? (
        <CallStory key={callId} callId={callId} />
      ) : part === 'air' ? (
        <Search
          key={part}
          title="Air traffic"
          path="air-traffic"
          csv
          Table={AirTable}
          filters={
            <>
              {PARTIES}
              <Filter name="site" label="Site" />
              <Filter name="channel" label="Channel" />
              <Filter name="type" label="Message type" type="text" />
              <Choice
                name="direction"
                label="Direction"
                choices={{ '': 'Both', inbound: 'From radios', outbound: 'From sites' }}
              />
            </>
          }
        />
      ) : part === 'recordings' ? (
        <Search key={part} title="Recordings" path="recordings" Table={RecordingTable} filters={PARTIES} />
      ) : (
        <Search
          key={part}
          title="Calls"
          path="calls"
          usual={{ outcome: 'all' }}
          csv
          Table={CallTable}
          filters={
            <>
              {PARTIES}
              <Filter name="site" label="Site" />
              <Choice
                name="outcome"
                label="Outcome"
                choices={{ '': 'Any', granted: 'Granted', refused: 'Refused' }}
              />
              <Choice name="queued" label="Queue" choices={{ '': 'Any', true: 'Had to wait' }} />
              <Choice name="emergency" label="Urgency" choices={{ '': 'Any', true: 'Emergency' }} />
            </>
          }
        />
      )}
    </main>
  );
}
