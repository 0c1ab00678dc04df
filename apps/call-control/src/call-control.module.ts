import { Module } from '@nestjs/common';
import { GrpcServer } from '@talkpath/platform';
import { InstrumentExchange } from './instruments/instrument-exchange';
import { MobilityLink } from './peers/mobility-link';
import { RelayControl } from './peers/relay-control';
import { AlarmDesk } from './radios/alarm-desk';
import { CallBackDesk } from './radios/call-back-desk';
import { MessageJournal } from './radios/message-journal';
import { RadioOrders } from './radios/radio-orders';
import { SiteLinkEndpoint } from './sites/site-link-endpoint';
import { CallJournal } from './zone/call-journal';
import { ControllerHost } from './zone/controller-host';
import { Leadership } from './zone/leadership';
import { OverloadWatch } from './zone/overload-watch';
import { ZoneEndpoint } from './zone/zone-endpoint';
import { ZoneViews } from './zone/zone-views';
import { PeerLinkEndpoint } from './zones/peer-link-endpoint';
import { PeerLinks } from './zones/peer-links';
import { ZoneWatch } from './zones/zone-watch';

@Module({
  providers: [
    GrpcServer,
    ControllerHost,
    RelayControl,
    Leadership,
    OverloadWatch,
    CallJournal,
    MessageJournal,
    MobilityLink,
    RadioOrders,
    AlarmDesk,
    CallBackDesk,
    SiteLinkEndpoint,
    PeerLinkEndpoint,
    PeerLinks,
    ZoneWatch,
    ZoneViews,
    ZoneEndpoint,
    InstrumentExchange,
  ],
})
export class CallControlModule {}
