import type { Command } from 'commander';

/** What every command that works on the stored plan takes. */
export const withPlanOptions = (command: Command, { json = true } = {}): Command =>
  (json ? command.option('--json', 'print the result as JSON') : command)
    .option(
      '--data-dir <folder>',
      'use the database of the "talkpath up" or "cluster" that runs in this folder',
    )
    .addHelpText(
      'after',
      `
Without --data-dir, the first of these says where the plan is:
  TALKPATH_DATABASE_URL       a cluster's Postgres
  TALKPATH_DATABASE_URL_FILE  a file that holds that URL
  TALKPATH_DATA_DIR           the folder of a running "talkpath up" or "cluster" (default .talkpath)`,
    );
