import path from 'node:path';
import { app } from 'electron';
import * as z from 'zod';
import { isServerUrl } from '../../../shared/protocol/messages/server-url';
import { databaseTitle } from '../../files/databases';
import { readJsonFile, writePrivateFile } from '../../system/private-files';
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
  /** Passwords by account, encrypted by the system's key store. */
  passwords: z.record(z.string(), z.string()).catch({}),
  zoom: z.number().min(0.5).max(3).catch(1),
  window: z
    .object({ width: z.int().min(400), height: z.int().min(300), isMaximized: z.boolean() })
    .catch({ width: 1280, height: 820, isMaximized: false }),
});
export type Settings = z.output<typeof SETTINGS>;

let loaded: Settings | undefined;

export function settings(): Settings {
  loaded ??= SETTINGS.safeParse(readJsonFile(settingsFile())).data ?? SETTINGS.parse({});
  return loaded;
}

export function changeSettings(changes: Partial<Settings>): void {
  loaded = { ...settings(), ...changes };
  try {
    writePrivateFile(settingsFile(), JSON.stringify(loaded, null, 2));
  } catch (error) {
    // Losing a preference is not worth an interruption.
    logError(error);
  }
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

function settingsFile(): string {
  return path.join(app.getPath('userData'), 'settings.json');
}
