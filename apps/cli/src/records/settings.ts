/** Each setting of a record as an option: `subBand` is `--sub-band`. */
import { text } from 'node:stream/consumers';
import { parseYaml, valueOf } from '@talkpath/documents';
import { isNested, settingReader } from '@talkpath/lists';
import { type CollectionName, RECORD_SCHEMAS } from '@talkpath/provisioning';
import type { Command } from 'commander';
import { z } from 'zod';

const KEY_FIELDS: Record<CollectionName, string[]> = {
  zones: ['id'],
  sites: ['code'],
  channels: ['site', 'number'],
  radios: ['id'],
  groups: ['id'],
  profiles: ['name'],
  numbers: ['number'],
  users: ['name'],
};

const shapeOf = (name: CollectionName): Record<string, z.ZodType> => RECORD_SCHEMAS[name].shape;

/** A password on a command line would show in the list of processes. */
const settingsOf = (name: CollectionName) =>
  Object.entries(shapeOf(name)).filter(
    ([key]) => ![...KEY_FIELDS[name], 'password', 'hasPassword'].includes(key),
  );

const dashed = (key: string) => key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);

function hintOf(schema: z.ZodType): string {
  if (isNested(schema)) return 'YAML, as in a system file';
  const json = z.toJSONSchema(schema, { unrepresentable: 'any' });
  const choices = ((json.items as z.core.JSONSchema.BaseSchema | undefined) ?? json).enum?.join(', ');
  const kinds: Record<string, string> = {
    boolean: 'true or false',
    integer: 'a number',
    array: 'a list, with commas',
  };
  const note = json.description?.replace(/^./, (first) => first.toLowerCase());
  return [kinds[String(json.type)], choices, note].filter(Boolean).join('; ') || 'text';
}

export function addSettingOptions(name: CollectionName, commands: Command[]): void {
  for (const command of commands) {
    for (const [key, schema] of settingsOf(name)) command.option(`--${dashed(key)} <value>`, hintOf(schema));
    if (name === 'users') command.option('--password-stdin', 'read a password from standard input');
  }
}

export function keyFrom(name: CollectionName, key: string): Record<string, unknown> {
  const fields = KEY_FIELDS[name];
  const parts = fields.length > 1 ? key.split('-') : [key];
  if (parts.length !== fields.length)
    throw new Error(`A channel is named SITE-NUMBER, such as 1-300, not "${key}"`);
  return Object.fromEntries(
    fields.map((field, at) => [field, settingReader(field, shapeOf(name)[field])(parts[at])]),
  );
}

/** As a merge patch. */
export async function settingsFrom(name: CollectionName, options: Record<string, unknown>): Promise<object> {
  const settings: Record<string, unknown> = {};
  const known = settingsOf(name);
  for (const word of (options.unset as string | undefined)?.split(',') ?? []) {
    const [key] = known.find(([each]) => [each, dashed(each)].includes(word.trim())) ?? [];
    if (!key)
      throw new Error(`--unset takes ${known.map(([each]) => dashed(each)).join(', ')}; not "${word}"`);
    settings[key] = null;
  }
  for (const [key, schema] of known) {
    const given = options[key] as string | undefined;
    if (given === undefined) continue;
    settings[key] = isNested(schema)
      ? valueOf(parseYaml(`--${dashed(key)}`, given))
      : settingReader(key, schema)(given);
  }
  if (options.passwordStdin) settings.password = (await text(process.stdin)).replace(/\r?\n$/, '');
  return settings;
}
