import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, readdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError, messageOf } from '../messages/errors.ts';
import type { RunResult } from './outputs.ts';

export type Outcome = { result: RunResult } | { error: string } | undefined;

const UNFINISHED = '.unfinished';

/**
 * This is the folder in which a sweep is kept. A job is made apart and then renamed, so its folder is either whole or
 * absent, whenever the process is killed and however many others work beside it.
 */
export class SweepFolder {
  private readonly results = new Map<string, RunResult>();

  private constructor(readonly path: string) {}

  /** `digest` stands for all that the jobs share. Results that were made from anything else are not mixed in. */
  static async open(path: string, digest: string): Promise<SweepFolder> {
    const folder = new SweepFolder(path);
    const mark = `${JSON.stringify({ scene: digest })}\n`;
    const earlier = await readFile(join(path, 'sweep.json'), 'utf8').catch(() => mark);
    if (earlier !== mark)
      throw new InputError(`--out: "${path}" holds a sweep of another scene or other options. Choose another folder.`);
    try {
      await mkdir(join(path, UNFINISHED), { recursive: true });
      await folder.write('sweep.json', mark);
    } catch (error) {
      throw new InputError(`--out: cannot write to "${path}" (${messageOf(error)}). Choose another folder.`);
    }
    return folder;
  }

  isDone(job: string): boolean {
    return existsSync(join(this.path, job, 'result.json'));
  }

  async outcomeOf(job: string): Promise<Outcome> {
    const read = (name: string): Promise<string | undefined> =>
      readFile(join(this.path, name), 'utf8').catch(() => undefined);
    const result = this.results.get(job) ?? JSON.parse((await read(join(job, 'result.json'))) ?? 'null');
    if (result) {
      this.results.set(job, result);
      return { result };
    }
    const error = await read(`${job}.error.txt`);
    return error ? { error: error.trim() } : undefined;
  }

  /** Has `work` fill a folder, which becomes the job's. What a killed attempt has left is removed first. */
  async make(job: string, work: (folder: string) => Promise<unknown>): Promise<void> {
    const attempts = join(this.path, UNFINISHED);
    for (const name of await readdir(attempts))
      if (name.startsWith(`${job}@`)) await rm(join(attempts, name), { recursive: true, force: true });
    const attempt = join(attempts, `${job}@${randomUUID()}`);
    try {
      await work(attempt);
      if (this.isDone(job)) return;
      await rm(join(this.path, job), { recursive: true, force: true });
      await rename(attempt, join(this.path, job));
      await rm(join(this.path, `${job}.error.txt`), { force: true });
    } finally {
      await rm(attempt, { recursive: true, force: true });
    }
  }

  noteFailure(job: string, message: string): Promise<void> {
    return this.write(`${job}.error.txt`, `${message}\n`);
  }

  async write(name: string, text: string): Promise<void> {
    const draft = join(this.path, UNFINISHED, randomUUID());
    await writeFile(draft, text);
    await rename(draft, join(this.path, name));
  }
}
