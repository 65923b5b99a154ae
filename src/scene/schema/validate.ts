import * as z from 'zod';
import { InputError } from '../../messages/errors.ts';
import { quote, suggest } from '../../messages/wording.ts';

const FILE_ADVICE =
  'only the command line can read another file. Embed it as "data", or open the snapshot that "meniscus run --out" saves.';

/** Checks a value, and throws the first fault as one sentence that starts with its path. */
export function validate<Schema extends z.ZodType>(schema: Schema, value: unknown, root = ''): z.output<Schema> {
  const result = schema.safeParse(value, { error: describe, jitless: true });
  if (result.success) return result.data;
  // A misspelt key also leaves the right one missing. The misspelling is the cause.
  const { issues } = result.error;
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  const steps = issue.code === 'unrecognized_keys' ? [...issue.path, issue.keys[0]] : issue.path;
  const path = steps.map((step) => (typeof step === 'number' ? `[${step}]` : `.${String(step)}`)).join('');
  throw new InputError(`${(root + path).replace(/^\./, '') || 'scene'}: ${issue.message}`);
}

/** Returns what is wrong with a value, if anything, and with `namesKey` in which of its keys. */
export function faultOf(schema: z.ZodType, value: unknown, { namesKey = false } = {}): string | undefined {
  const issues = schema.safeParse(value, { error: describe }).error?.issues;
  const issue = issues?.find(({ code }) => code === 'unrecognized_keys') ?? issues?.[0];
  return namesKey && issue?.path.length ? `${String(issue.path[0])}: ${issue.message}` : issue?.message;
}

/** Returns an object in which an unknown key is an error that names the nearest valid one. */
export function strict<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  return z.strictObject(shape, {
    error: (issue) => {
      if (issue.code !== 'unrecognized_keys') return undefined;
      if (issue.keys[0] === 'file' && 'data' in shape) return FILE_ADVICE;
      return `unknown key. ${suggest(issue.keys[0], Object.keys(shape))}`;
    },
  });
}

const EXPECTED: Record<string, string> = {
  number: 'a finite number',
  int: 'a whole number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list',
  object: 'an object',
  record: 'an object',
};

function describe(issue: z.core.$ZodRawIssue): string | undefined {
  const got = `but got ${quote(issue.input)}.`;
  switch (issue.code) {
    case 'invalid_type': {
      const expected = EXPECTED[issue.expected] ?? issue.expected;
      return issue.input === undefined ? `missing. Give ${expected}.` : `expected ${expected}, ${got}`;
    }
    case 'too_small':
      if (issue.origin === 'array') return `expected at least ${issue.minimum} entries, ${got}`;
      return `expected a number ${issue.inclusive ? 'of at least' : 'above'} ${issue.minimum}, ${got}`;
    case 'too_big':
      if (issue.origin === 'array') return `expected at most ${issue.maximum} entries, ${got}`;
      if (issue.origin === 'string') return `expected at most ${issue.maximum} characters. Shorten it.`;
      return `expected a number ${issue.inclusive ? 'of at most' : 'below'} ${issue.maximum}, ${got}`;
    case 'invalid_value':
      return `expected ${issue.values.map(quote).join(' or ')}, ${got}`;
    default:
      return undefined;
  }
}
