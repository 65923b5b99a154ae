import { Command } from 'commander';
import { readGallery } from './files.ts';
import { print, printJson, table } from './terminal.ts';

export function scenesCommand(): Command {
  return new Command('scenes')
    .description('list the gallery')
    .option('--json', 'print JSON')
    .action(async ({ json }: { json?: boolean }) => {
      const scenes = (await readGallery()).map(({ name, model, title, description, heavy = false }) => ({
        name,
        model,
        title,
        description,
        heavy,
      }));
      if (json) return printJson(scenes);
      print(table(scenes.map(({ name, model, title, heavy }) => [name, model, title + (heavy ? ' (heavy)' : '')])));
    });
}
