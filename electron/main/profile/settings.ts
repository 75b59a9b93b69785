import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { app } from 'electron';
import * as z from 'zod';
import { isServerUrl } from '../../../shared/protocol/messages/server-url';
import { databaseTitle } from '../../files/databases';
import { logError } from './error-log';

const MOST_RECENT = 10;

// Each member falls back by itself, so that one bad value does not cost the others.
const SETTINGS = z.looseObject({
  version: z.int().catch(1),
  recent: z.array(z.string()).catch([]),
  theme: z.enum(['system', 'light', 'dark']).catch('system'),
  locale: z
    .string()
    .regex(/^[a-z]{2}-[A-Z]{2}$/)
    .catch(''),
  /** By account, as the system's key store has encrypted them. */
  passwords: z.record(z.string(), z.string()).catch({}),
  zoom: z.number().min(0.5).max(3).catch(1),
  window: z
    .object({ width: z.int().min(400), height: z.int().min(300), isMaximized: z.boolean() })
    .catch({ width: 1280, height: 820, isMaximized: false }),
});
export type Settings = z.output<typeof SETTINGS>;

let loaded: Settings | undefined;

export function settings(): Settings {
  return (loaded ??= SETTINGS.safeParse(parsed(readOwnFile('settings.json'))).data ?? SETTINGS.parse({}));
}

export function changeSettings(changes: Partial<Settings>): void {
  loaded = { ...settings(), ...changes };
  writeOwnFile('settings.json', JSON.stringify(loaded, null, 2));
}

export function locales(): { system: string; chosen: string } {
  // A system with no locale says "C" or "en-US@posix", which is no language tag.
  const [system = 'en-US'] = /^[a-z]{2,3}(-[A-Z][a-z]{3})?(-[A-Z]{2})?(?![a-z])/.exec(app.getSystemLocale()) ?? [];
  return { system, chosen: settings().locale };
}

export function rememberRecent(file: string): void {
  if (settings().recent[0] === file) return;
  changeSettings({ recent: [file, ...settings().recent.filter((other) => other !== file)].slice(0, MOST_RECENT) });
  if (!isServerUrl(file)) app.addRecentDocument(file);
}

export function recentEntries(): { name: string; folder: string }[] {
  return settings().recent.map((file) =>
    isServerUrl(file)
      ? { name: databaseTitle(file), folder: file }
      : { name: path.basename(file), folder: path.dirname(file) },
  );
}

/** The layout of a file's grids is kept here, and never in or beside the file. */
export function readLayout(file: string): string | null {
  return readOwnFile(layoutName(file));
}

export function writeLayout(file: string, text: string): void {
  writeOwnFile(layoutName(file), text);
}

function layoutName(file: string): string {
  return path.join('layouts', `${createHash('sha256').update(file).digest('hex').slice(0, 24)}.json`);
}

function parsed(text: string | null): unknown {
  try {
    return JSON.parse(text ?? '{}');
  } catch {
    return {};
  }
}

function readOwnFile(name: string): string | null {
  try {
    return fs.readFileSync(path.join(app.getPath('userData'), name), 'utf8');
  } catch {
    return null;
  }
}

/** Losing a preference is not worth an interruption, so a failure is only logged. */
function writeOwnFile(name: string, text: string): void {
  const file = path.join(app.getPath('userData'), name);
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true, mode: 0o700 });
    // Layouts hold filters and queries, and with them pieces of the user's data.
    fs.writeFileSync(`${file}.new`, text, { mode: 0o600 });
    fs.renameSync(`${file}.new`, file);
  } catch (error) {
    logError(error);
  }
}
