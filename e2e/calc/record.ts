import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import Papa from 'papaparse';
import { questions } from './questions';

// Has LibreOffice Calc answer the questions, and writes answers.json. Run it with `npx tsx e2e/calc/record.ts`.

const EACH = 40;
const NAMESPACES = ['office:1.0', 'table:1.0', 'of:1.2']
  .map((one) => `xmlns:${one.split(':')[0]}="urn:oasis:names:tc:opendocument:xmlns:${one}"`)
  .join(' ');

function cell(formula: string): string {
  const text = formula.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);
  return `<table:table-cell table:formula="of:=${text}"/>`;
}

const asked = questions(EACH);
const rows = asked.map(([, formula], at) => {
  const own = `[.A${at + 1}]`;
  const answer = `IF(ISERROR(${own});"e";IF(ISTEXT(${own});"t"&${own};"n"&TEXT(${own};"0.00000000000000E+00")))`;
  return `<table:table-row>${cell(formula)}${cell(answer)}</table:table-row>`;
});
const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'rowhouse-calc-'));
fs.writeFileSync(
  path.join(folder, 'asked.fods'),
  `<?xml version="1.0" encoding="UTF-8"?>
<office:document ${NAMESPACES} office:version="1.2" office:mimetype="application/vnd.oasis.opendocument.spreadsheet">
<office:body><office:spreadsheet><table:table>${rows.join('\n')}</table:table></office:spreadsheet></office:body>
</office:document>`,
);
const profile = `-env:UserInstallation=${pathToFileURL(path.join(folder, 'profile')).href}`;
const filter = 'csv:Text - txt - csv (StarCalc):44,34,76';
execFileSync('soffice', [profile, '--headless', '--convert-to', filter, 'asked.fods'], {
  cwd: folder,
  stdio: 'ignore',
});
const { data } = Papa.parse<string[]>(fs.readFileSync(path.join(folder, 'asked.csv'), 'utf8'), { delimiter: ',' });
fs.rmSync(folder, { recursive: true });

// An error is null, and a date is its number of days.
const lines = asked.map(([own], at) => {
  const kind = data[at][1][0];
  const value = data[at][1].slice(1);
  return JSON.stringify([own, kind === 'e' ? null : kind === 't' ? value : Number(value)]);
});
fs.writeFileSync(path.join(import.meta.dirname, 'answers.json'), `[\n${lines.join(',\n')}\n]\n`);
