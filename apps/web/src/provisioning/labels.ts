import { kindOf, type Shape } from './draft';

/** A field is otherwise called by its key, in words. */
const LABELS: Partial<Record<string, string>> = {
  id: 'ID',
  alias: 'Name',
  code: 'Site code',
  esn: 'Serial number (ESN)',
  ran: 'RAN',
  unit: 'Radio ID on air',
  mode: 'Hold in mode',
  barred: 'Barred from',
  record: 'Record its calls',
  channels: 'Channel marks',
  stationId: 'Station ID',
  outboundHz: 'Outbound frequency, Hz',
  inboundHz: 'Inbound frequency, Hz',
  p25: 'P25',
  nac: 'NAC',
  wacn: 'WACN',
  rfss: 'RFSS',
  rotateControlS: 'Rotate control every, s',
  everyS: 'Every, s',
};

const HINTS: Partial<Record<string, string>> = {
  priority: '2 is best, 10 is worst',
  profiles: 'Names, with commas between. A later one wins',
  groups: 'As 200-209, 300. Blank for all, or "none"',
  mode: 'Not set: the best service that it can give',
  talkers: 'The only radios that may talk. Blank for all',
  members: 'Makes it a multigroup or a patch',
  homeGroups: 'As 200-209, 300',
  password: 'Blank leaves it as it is. A log-in link needs none',
  criticalSites: 'In every call, and waited for',
  requestedSites: 'In every call, but not waited for',
};

export function labelOf(name: string): string {
  const words = name.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
  return LABELS[name] ?? words[0].toUpperCase() + words.slice(1);
}

export function hintOf(name: string, shape: Shape, required: boolean): string | undefined {
  const { minimum, maximum = Infinity, description, items } = shape;
  if (HINTS[name] ?? description) return HINTS[name] ?? description;
  if (name === 'sites' && !required) return 'As 1-3, 7. Blank for all';
  if (kindOf(shape) === 'list') return items?.type === 'integer' ? 'As 2-5, 9' : 'With commas between';
  return minimum !== undefined && minimum >= 0 && maximum < 1e9 ? `${minimum} to ${maximum}` : undefined;
}
