import { type Command, Option } from 'commander';
import { parseSeconds } from '../parse-seconds';
import type { RadiosOptions } from './run-radios';

/** Gives the bare `radios`, whose subcommands keep the records of real ones, the job of running simulated ones. */
export function addSimulatedRadios(radios: Command): void {
  radios
    .description(
      'List, add, change or remove radios; or, with options alone, run simulated radios against gateways',
    )
    // Commander gives an option to the outermost command that knows it.
    .hook('preSubcommand', (_, chosen) => {
      const { json, ...others } = radios.opts<RadiosOptions>();
      if (Object.keys(others).length > 0)
        radios.error(`error: "${chosen.name()}" takes no option of simulated radios`);
      chosen.setOptionValue('json', json);
    })
    .helpCommand(true)
    .allowExcessArguments()
    .option(
      '--radios <[site=]file>',
      "a gateway's radio file, whose stream to stand at the far end of; repeat it for other sites",
      (file, earlier: string[] = []) => [...earlier, file],
    )
    .option('--config <file>', 'the system file, up to sixty of whose radios are set talking')
    .addOption(
      new Option('--scenario <file>', 'a scenario, whose radios follow its script').conflicts('config'),
    )
    .option(
      '--seconds <s>',
      "how long to run (default: the scenario's length, or until interrupted)",
      parseSeconds,
    )
    .option('--warm-up <s>', 'count late frames in this first stretch apart from the rest', parseSeconds)
    .option('--json', 'print only the figures, at the end')
    .action(async (options: RadiosOptions) => {
      if (radios.args.length > 0) radios.error(`error: unknown command '${radios.args[0]}'`);
      if (Object.keys(options).length === 0) radios.help({ error: true });
      await (await import('./run-radios')).runRadios(options);
    });
}
