import type { Command } from 'commander';
import { addInstrumentCommands } from '../instruments/command';
import type { PlanOptions } from '../provision/plan-access';
import { withPlanOptions } from '../provision/plan-options';
import type { CalibrateOptions, CheckOptions } from './radio-tools';

export function addSiteCommand(program: Command): void {
  const site = program.command('site').description('List the sites, hold one to a mode, or test its radios');
  withPlanOptions(site.command('list'))
    .description('List the provisioned sites, and the mode that each is held to')
    .action(async (options: PlanOptions) => (await import('./site')).listSites(options));
  withPlanOptions(site.command('mode'))
    .description('Hold a site to a mode, or release it')
    .argument('<site>', "the site's code")
    .argument('<mode>', 'auto, site-trunking, failsoft or off')
    .action(async (code: string, mode: string, options: PlanOptions) =>
      (await import('./site')).setSiteMode(code, mode, options),
    );
  const onRadioFile = (name: string, description: string) =>
    site
      .command(name)
      .description(description)
      .argument('<file>', "the site's radio file; stop its gateway first")
      .option('--json', 'print the result as JSON');
  onRadioFile('check', 'Check a channel plan against the devices, without transmitting')
    .option('--config <file>', 'also check it against this system file')
    .option('--site <code>', 'which of its sites this is, if it has several')
    .action(async (file: string, options: CheckOptions) =>
      (await import('./radio-tools')).check(file, options),
    );
  onRadioFile('calibrate', "Measure a radio's latencyUs over a cable. This transmits for a second")
    .option('--radio <name>', 'which radio, if the file has several')
    .action(async (file: string, options: CalibrateOptions) =>
      (await import('./radio-tools')).calibrate(file, options),
    );
  addInstrumentCommands(site);
}
