import type { Command } from 'commander';
import type { CollectionName } from '@talkpath/provisioning';
import type { PlanOptions } from '../provision/plan-access';
import { withPlanOptions } from '../provision/plan-options';
import { addSimulatedRadios } from '../radios/command';
import type { AuditOptions } from './audit';
import type { ChangeOptions, ListOptions } from './records';

/** With what names one of them. */
const KEYS: Record<CollectionName, string> = {
  zones: 'its number',
  sites: 'its code',
  channels: 'SITE-NUMBER, such as 1-300',
  radios: 'its ID',
  groups: 'its ID',
  profiles: 'its name',
  numbers: 'the telephone number',
  users: 'the name',
};

const paged = (command: Command) =>
  withPlanOptions(command)
    .option('--search <text>', 'part of a name, or the start of an ID')
    .option('--offset <n>', 'how many to skip')
    .option('--limit <n>', 'how many to show, up to 1000 (default 100)');

function addCollection(program: Command, name: CollectionName): Command {
  const noun = name.slice(0, -1);
  const parent = program.command(name).description(`List, add, change or remove ${name}`);
  const keyed = (verb: string, description: string) =>
    withPlanOptions(parent.command(verb)).description(description).argument(`<${noun}>`, KEYS[name]);
  const guarded = (command: Command) =>
    command.option('--if-match <etag>', 'refuse if it has changed since "show" gave this tag');
  const load = () => import('./records');

  paged(parent.command('list'))
    .description(`List or search the ${name}`)
    .action(async (options: ListOptions) => (await load()).list(name, options));
  keyed('show', `Show every setting of a ${noun}`).action(async (key: string, options: PlanOptions) =>
    (await load()).show(name, key, options),
  );
  const add = keyed('add', `Add a ${noun}`).action(async (key: string, options: ChangeOptions) =>
    (await load()).add(name, key, options),
  );
  const set = guarded(keyed('set', `Change some settings of a ${noun}`))
    .option('--unset <settings>', 'put these back to their defaults, such as groups,priority')
    .action(async (key: string, options: ChangeOptions) => (await load()).set(name, key, options));
  guarded(keyed('remove', `Remove a ${noun}`)).action(async (key: string, options: ChangeOptions) =>
    (await load()).remove(name, key, options),
  );
  // The options come from the schema, which other commands need not load.
  program.hook('preSubcommand', async (_, chosen) => {
    if (chosen === parent) (await import('./settings')).addSettingOptions(name, [add, set]);
  });
  return parent;
}

export function addRecordCommands(program: Command): void {
  for (const name of ['zones', 'sites', 'channels', 'radios', 'groups', 'profiles', 'numbers'] as const) {
    const command = addCollection(program, name);
    if (name === 'radios') addSimulatedRadios(command);
  }

  const load = () => import('./credentials');
  withPlanOptions(addCollection(program, 'users').command('link'))
    .description('Print a one-time log-in link, with which the user can also set a new password')
    .argument('<user>', 'the name')
    .option(
      '--url <url>',
      "the page's address (default: TALKPATH_PUBLIC_URL, or TALKPATH_HTTP_PORT on loopback)",
    )
    .action(async (user: string, options: PlanOptions & { url?: string }) =>
      (await load()).link(user, options),
    );

  const tokens = program.command('tokens').description('List, add or revoke tokens for consoles and scripts');
  paged(tokens.command('list'))
    .description('List or search the tokens')
    .action(async (options: ListOptions) => (await load()).listTokens(options));
  withPlanOptions(tokens.command('add'))
    .description('Print a new token, which acts as the user')
    .argument('<user>', 'the name')
    .option('--label <text>', 'what it is for')
    .option('--days <n>', 'let it expire after this long')
    .action(async (user: string, options: PlanOptions & { label?: string; days?: string }) =>
      (await load()).addToken(user, options),
    );
  withPlanOptions(tokens.command('revoke'))
    .alias('remove')
    .description('Revoke a token, and cut its open streams')
    .argument('<id>', 'its ID, from "tokens list"')
    .action(async (id: string, options: PlanOptions) => (await load()).revokeToken(id, options));

  withPlanOptions(program.command('audit'))
    .description('Show who changed what, newest first')
    .option('--search <text>', 'part of the summary')
    .option('--actor <name>', 'only what this user did')
    .option('--kind <kind>', 'only changes to this kind of record, such as radio')
    .option('--key <key>', 'with --kind, only changes to this record')
    .option('--offset <n>', 'how many to skip')
    .option('--limit <n>', 'how many to show, up to 1000', '20')
    .action(async (options: AuditOptions) => (await import('./audit')).audit(options));
}
