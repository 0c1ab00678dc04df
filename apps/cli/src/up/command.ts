import { type Command, Option } from 'commander';
import type { UpOptions } from './up';

export function addUpCommand(program: Command): void {
  program
    .command('up')
    .description('Run the whole system in one process, on an embedded Postgres')
    .option('--demo', 'put simulated radios on the air')
    .option('--config <file>', 'provision this system file (default: what was last provisioned)')
    .addOption(
      new Option('--air <host:port>', 'connect the sites to simulated air that runs elsewhere').conflicts(
        'demo',
      ),
    )
    .addOption(
      new Option('--radios <[site=]file>', 'give a site the radios of this file; repeat it for other sites')
        .argParser((file, earlier: string[] = []) => [...earlier, file])
        .conflicts(['demo', 'air']),
    )
    .addHelpText(
      'after',
      `
Environment:
  TALKPATH_HTTP_PORT      the port of the web console, /healthz, /readyz and /metrics (default 8700)
  TALKPATH_DISPATCH_PORT  the port of the dispatch API (default 8701; any free one if the console is moved)
  TALKPATH_DATA_DIR       where the database and the sites' registers are kept (default .talkpath)
  TALKPATH_LOG_LEVEL      trace, debug, info, warn, error or silent (default info; with --demo, warn)

docs/cluster.md lists those for HTTPS, retention, vocoders and the telephone.`,
    )
    .action(async (options: UpOptions) => (await import('./up')).up(options));
}
