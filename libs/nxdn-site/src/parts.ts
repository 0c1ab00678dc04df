import type { SiteId, UnitId, UnitRecord } from '@talkpath/trunking';
import type { ChannelRoster } from './channel-roster';
import type { ControlChannels } from './control-channel/control-channels';
import type { Access } from './control-channel/restrictions';
import type { Emit } from './effects';
import type { SiteIdentity } from './identity';

/** What a site's procedures share. */
export interface SiteParts {
  identity: SiteIdentity;
  roster: ChannelRoster;
  control: ControlChannels;
  emit: Emit;
  /** From the site's own copy of the home register. */
  unitRecord(unit: UnitId): UnitRecord | undefined;
  siteOf(unit: UnitId): SiteId | undefined;
  /** Whether a request breaks a restriction that the site is broadcasting. */
  restricted(access: Access, request: { source: number; emergency: boolean }): boolean;
}
