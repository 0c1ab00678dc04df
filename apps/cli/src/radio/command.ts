import { type Command, Option } from 'commander';
import type { CallBackOptions } from './call-backs';
import type { RadioOptions } from './radio';
import type { ZoneOptions } from './zone-access';

const WHERE = `
Without --data-dir, the first of these says where call control is:
  TALKPATH_CALL_CONTROL  a cluster's call-controls; with TLS, TALKPATH_TLS_* must name an admin certificate
  TALKPATH_DATA_DIR      the folder of a running "talkpath up" (default .talkpath)`;

export const toZone = (command: Command) =>
  command
    .option('--data-dir <folder>', 'use the "talkpath up" that runs in this folder')
    .option('--json', 'print the result as JSON')
    .addHelpText('after', WHERE);

const withParties = (command: Command) =>
  toZone(command)
    .argument('<id>', 'the radio to be recalled')
    .addOption(new Option('--radio <id>', 'the radio that it wants').conflicts('group'))
    .option('--group <id>', 'the group that it wants');

/** The commands that call control carries out. */
export function addRadioCommand(program: Command): void {
  const radio = program
    .command('radio')
    .description('Give one radio an order over the air')
    .argument('<id>', "the radio's unit ID")
    .argument('<order>', 'register, authenticate, stun, stun-receive, revive, kill or status')
    .argument('[status]', 'with "status": the one to send, in place of asking the radio for its own')
    .option('--yes', 'confirm a kill, which cannot be undone over the air')
    .addHelpText('after', '\nA stun, revive or kill for a radio that is off waits until it registers.');
  toZone(radio).action(async (id: string, order: string, status: string | undefined, options: RadioOptions) =>
    (await import('./radio')).orderRadio(id, order, status, options),
  );

  const alarm = program.command('alarm').description('List and acknowledge emergency alarms');
  toZone(alarm.command('list'))
    .description('List the alarms that nobody has acknowledged, oldest first')
    .action(async (options: ZoneOptions) => (await import('./alarms')).listAlarms(options));
  toZone(alarm.command('acknowledge'))
    .description("Take a radio's alarm away")
    .argument('<id>', "the radio's unit ID")
    .action(async (id: string, options: ZoneOptions) =>
      (await import('./alarms')).acknowledgeAlarm(id, options),
    );

  const callBack = program.command('call-back').description('Have radios recalled when a busy party is free');
  toZone(callBack.command('list'))
    .description('List the call-backs that are waiting, oldest first')
    .action(async (options: ZoneOptions) => (await import('./call-backs')).listCallBacks(options));
  withParties(callBack.command('request'))
    .description('Have a radio recalled when another radio, or a group, is free')
    .action(async (id: string, options: CallBackOptions) =>
      (await import('./call-backs')).requestCallBack(id, options),
    );
  withParties(callBack.command('cancel'))
    .description("Withdraw one of a radio's call-backs or, with no party named, all of them")
    .action(async (id: string, options: CallBackOptions) =>
      (await import('./call-backs')).cancelCallBack(id, options),
    );
}
