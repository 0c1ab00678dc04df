import { CallBacks } from '../call-back/call-backs';
import { CallSetup } from '../calls/call-setup';
import { IndividualSetup } from '../calls/individual-setup';
import { Alarms } from '../emergency/alarms';
import { Messenger } from '../messaging/messenger';
import type { LoadShedder } from '../overload/load-shedder';
import { Guests } from '../roaming/guests';
import type { ZoneParts } from './parts';
import { RegistrationDesk } from './registration-desk';
import { Requests } from './requests';
import { SilentRadios } from './silent-radios';
import { SiteReports } from './site-reports';

/** The state machines of one zone. */
export interface Procedures {
  setup: CallSetup;
  individual: IndividualSetup;
  messenger: Messenger;
  silent: SilentRadios;
  desk: RegistrationDesk;
  reports: SiteReports;
  alarms: Alarms;
  callBacks: CallBacks;
  guests: Guests;
  requests: Requests;
}

export function proceduresOf(parts: ZoneParts, shedder: LoadShedder | undefined): Procedures {
  const setup = new CallSetup(parts);
  const others = {
    setup,
    individual: new IndividualSetup(parts, setup),
    messenger: new Messenger(parts),
    silent: new SilentRadios(parts),
    desk: new RegistrationDesk(parts.registers, parts.emit, (...decided) => requests.decided(...decided)),
    reports: new SiteReports(parts),
    alarms: new Alarms(parts),
    callBacks: new CallBacks(parts),
    guests: new Guests(parts),
  };
  const requests: Requests = new Requests(parts, others, shedder);
  return { ...others, requests };
}
