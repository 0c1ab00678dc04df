import { Module } from '@nestjs/common';
import { GrpcServer } from '@talkpath/platform';
import { Admission } from './api/admission';
import { Discovery } from './api/discovery';
import { Endpoint } from './api/endpoint';
import { CallDesk } from './desks/call-desk';
import { DirectoryDesk } from './desks/directory-desk';
import { GroupDesk } from './desks/group-desk';
import { RadioDesk } from './desks/radio-desk';
import { Store } from './store';
import { PhoneDesk } from './telephone/phone-desk';
import { TelephoneHost } from './telephone/telephone-host';
import { Listeners } from './voice/listeners';
import { Recording } from './voice/recording';
import { Talkers } from './voice/talkers';
import { Board } from './watch/board';
import { Watchers } from './watch/watchers';
import { ConsoleHost } from './zone/console-host';
import { Directory } from './zone/directory';
import { ZoneFeed } from './zone/zone-feed';

@Module({
  providers: [
    ...[GrpcServer, Store, ConsoleHost, Directory, ZoneFeed],
    ...[Board, Watchers, Listeners, Talkers, Recording],
    ...[CallDesk, DirectoryDesk, GroupDesk, RadioDesk],
    ...[TelephoneHost, PhoneDesk],
    ...[Admission, Endpoint, Discovery],
  ],
})
export class DispatchModule {}
