import type { ServiceDefinition } from '@grpc/grpc-js';
import type { Role } from './peer';

export interface Access {
  servedBy: Role;
  callers: readonly Role[];
}

/** Under TLS, a service that is not listed here can be neither served nor called. */
const ACCESS: Record<string, Access | undefined> = {
  'talkpath.core.v1.SiteLinkService': { servedBy: 'call-control', callers: ['site', 'dispatch'] },
  'talkpath.core.v1.SiteInstrumentService': { servedBy: 'call-control', callers: ['site'] },
  'talkpath.core.v1.InstrumentService': { servedBy: 'call-control', callers: ['admin'] },
  'talkpath.core.v1.PeerLinkService': { servedBy: 'call-control', callers: ['call-control'] },
  'talkpath.core.v1.ZoneService': {
    servedBy: 'call-control',
    callers: ['admin', 'call-control', 'dispatch'],
  },
  'talkpath.core.v1.MobilityService': {
    servedBy: 'mobility',
    callers: ['admin', 'call-control', 'dispatch'],
  },
  'talkpath.border.v1.BorderService': { servedBy: 'border', callers: ['border'] },
  'talkpath.core.v1.MediaRelayService': { servedBy: 'media-relay', callers: ['call-control'] },
  // Its callers show a token, not a certificate.
  'talkpath.dispatch.v1.DispatchService': { servedBy: 'dispatch', callers: [] },
};

export function accessTo(service: ServiceDefinition): Access {
  const name = Object.values(service)[0].path.split('/')[1];
  const access = ACCESS[name];
  if (!access) throw new Error(`No rule says which roles may use ${name}`);
  return access;
}
