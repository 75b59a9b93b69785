import { typeScriptOf } from '../../../shared/formats/snippets/typescript';
import { Command as Verb } from 'commander';
import { type InputFlags, readInput, withInputFlags } from '../input';
import { print } from '../terminal';

export const typesVerb = withInputFlags(new Verb('types'))
  .description("print TypeScript types for a file's tables and relations")
  .argument('<file...>')
  .addHelpText('after', '\nExample:\n  rowhouse types shop.xml > shop.ts')
  .action(async (files: string[], flags: InputFlags) => {
    print(typeScriptOf((await readInput(files, flags)).dataSet));
  });
