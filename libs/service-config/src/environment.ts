import { distance } from 'fastest-levenshtein';
import { z } from 'zod';
import { type Key, SCHEMAS, SECRETS, variableOf } from './settings';

const MAX_TYPING_ERRORS = 2;

/** What a variable's text stands for, where that is not the text itself. The schema judges the result. */
function valueOf(text: string, schema: z.ZodType): unknown {
  if (schema instanceof z.ZodNumber) return /^\d+$/.test(text) ? Number(text) : text;
  if (schema instanceof z.ZodBoolean) return z.stringbool().safeParse(text).data ?? text;
  if (schema instanceof z.ZodEnum) return text.toLowerCase();
  if (!(schema instanceof z.ZodRecord)) return text;
  const pairs = text.split(',').map((pair) => pair.split('=').map((side) => side.trim()));
  return pairs.every(({ length }) => length === 2) ? Object.fromEntries(pairs) : text;
}

/** The settings that the environment gives. An empty variable counts as unset, as templates leave many so. */
export function readEnvironment(env: NodeJS.ProcessEnv, problems: string[]): Map<Key, unknown> {
  const values = new Map<Key, unknown>();
  for (const [key, schema] of SCHEMAS) {
    const variable = variableOf(key);
    const given = env[variable];
    if (!given?.trim()) continue;
    const secret = SECRETS.includes(key);
    const result = schema.safeParse(key.endsWith('.password') ? given : valueOf(given.trim(), schema));
    if (result.success) values.set(key, result.data);
    else {
      const shown = secret || given.includes('@') ? '' : ` (it is ${JSON.stringify(given.slice(0, 80))})`;
      problems.push(`${variable}: ${result.error.issues[0].message.replace(/^Invalid \w+: /, '')}${shown}`);
    }
  }
  return values;
}

/** Only near misses: Kubernetes adds variables of its own that start with a release's name. */
export function misspeltVariables(env: NodeJS.ProcessEnv): string[] {
  const known = [...SCHEMAS.keys()].map(variableOf);
  return Object.keys(env)
    .filter((name) => name.startsWith('TALKPATH_') && !known.includes(name))
    .flatMap((name) => {
      const [nearest] = known.toSorted((a, b) => distance(name, a) - distance(name, b));
      return distance(name, nearest) <= MAX_TYPING_ERRORS
        ? `${name} is ignored; did you mean ${nearest}?`
        : [];
    });
}
