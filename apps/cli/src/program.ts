import { Command } from 'commander';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

export function runProgram(commands: ((program: Command) => void)[]): void {
  // This file runs in a bundle in dist/.
  const { version } = JSON.parse(readFileSync(join(__dirname, '../package.json'), 'utf8')) as {
    version: string;
  };
  const program = new Command('talkpath')
    .description('An open multi-site NXDN Type-C trunked radio platform')
    .version(version)
    .showHelpAfterError('(add --help for usage)');
  for (const add of commands) add(program);
  program.parseAsync().catch((error: unknown) => {
    process.stderr.write(`talkpath: ${error instanceof Error ? error.message : String(error)}\n`);
    process.exitCode = 1;
  });
}
