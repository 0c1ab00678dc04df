import { Argument, type Command } from 'commander';
import type { ServiceName } from '@talkpath/service-config';
import { packHeap } from '@talkpath/tuning';

const SERVICES: ServiceName[] = [
  'site-gateway',
  'call-control',
  'mobility',
  'media-relay',
  'admin',
  'dispatch',
  'border',
];

/** A radio waits for these. The others keep V8's random layout, which hinders an exploit. */
const REAL_TIME: ServiceName[] = ['call-control', 'media-relay', 'site-gateway'];

export function addRunCommand(program: Command): void {
  program
    .command('run')
    .description('Run one service of a cluster')
    .addArgument(new Argument('<service>').choices(SERVICES))
    .option('--config <file>', "the service's settings, in YAML")
    .addHelpText(
      'after',
      `
Every setting has a variable, which overrides the file: listen is TALKPATH_LISTEN, and kafka.caFile is
TALKPATH_KAFKA_CA_FILE. docs/cluster.md lists them.

Example:
  TALKPATH_SITE=3 TALKPATH_CALL_CONTROL=127.0.0.1:7400 talkpath run site-gateway`,
    )
    .action(async (service: ServiceName, { config }: { config?: string }) => {
      if (REAL_TIME.includes(service)) await packHeap();
      await (await import('./run')).run(service, config);
    });
}
