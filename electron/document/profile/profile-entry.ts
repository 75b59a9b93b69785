import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import type { DataSet } from '../../../shared/model/data-set';
import type { DataTable } from '../../../shared/model/data-table';
import {
  applySettings,
  changedSettings,
  overlaySettings,
  type Setting,
  settingsOfSet,
} from '../../../shared/model/settings/setting-list';
import type { StoredLayout } from '../../../shared/pages/grids/stored-layout';
import { isServerUrl } from '../../../shared/protocol/messages/server-url';
import { realPath } from '../../files/real-path';
import type { SaveTarget } from '../../ipc/document-control';
import { LAYOUT_FILE, LAYOUT_VERSION, type LayoutFile, type Profile } from '../../ipc/profile-format';
import { migrateLayout1 } from '../../migrations/layout-1';
import { readJsonFile, writePrivateFile } from '../../system/private-files';

const EMPTY: LayoutFile = { layouts: [], settings: [] };

/** What the profile stores for one document: the layouts of its grids, and the settings that its file has no place for. */
export class ProfileEntry {
  private file: string | undefined;
  private stored = EMPTY;
  /** The settings that reading the source gave, such as a currency's format. They are not stored, since next month's file may differ. */
  private fromSource: readonly Setting[] = [];

  /** @param source A path or a server's URL. An untitled document has none, and nothing is stored for it. */
  constructor(
    private readonly profile: Profile,
    source: string | undefined,
  ) {
    if (source === undefined) return;
    this.file = this.fileFor(source);
    const json = readJsonFile(this.file) as { version?: unknown } | null | undefined;
    if (json?.version === LAYOUT_VERSION) this.stored = LAYOUT_FILE.parse(json);
    if (json?.version === 1) this.stored = migrateLayout1(json, profile.locale);
  }

  get layouts(): readonly StoredLayout[] {
    return this.stored.layouts;
  }

  /** Gives a set that has just been read its stored settings. The set must have no History yet. */
  applyTo(set: DataSet): void {
    const { settings, layouts, onlyTable } = this.stored;
    this.fromSource = settingsOfSet(set);
    if (onlyTable === undefined || set.tables.count !== 1 || set.tables.get(0).name === onlyTable) {
      applySettings(set, settings);
      return;
    }
    // The settings know the table by another name, and follow it back to its own.
    const table = set.tables.get(0);
    const { name } = table;
    table.name = onlyTable;
    applySettings(set, settings);
    table.name = name;
    this.stored = {
      layouts: layouts.map((layout) => (layout.table === onlyTable ? { ...layout, table: name } : layout)),
      settings: changedSettings(this.fromSource, settingsOfSet(set)),
    };
  }

  /** For tables that a fill from a database has added. */
  applyToTables(set: DataSet, tables: readonly DataTable[]): void {
    const names = new Set<string | undefined>(tables.map(({ name }) => name));
    const settings = this.stored.settings.filter(({ table }) => names.has(table));
    applySettings(set, settings);
  }

  storeLayouts(layouts: readonly StoredLayout[]): void {
    this.write({ ...this.stored, layouts });
  }

  /** Returns false if the changes could not be stored. */
  storeChanges(changes: readonly Setting[]): boolean {
    return this.write({ ...this.stored, settings: overlaySettings(this.stored.settings, changes) });
  }

  /** After a save. Returns false if settings that the file lacks could not be stored. */
  storeSaved(target: SaveTarget, set: DataSet, isInFile: boolean): boolean {
    const file = this.fileFor(target.path);
    this.file = file;
    if (target.purpose === 'saveAs') this.fromSource = [];
    const settings = isInFile ? [] : changedSettings(this.fromSource, settingsOfSet(set));
    const onlyTable = !isInFile && set.tables.count === 1 ? set.tables.get(0).name : undefined;
    const { layouts } = this.stored;
    this.stored = { layouts, settings, onlyTable };
    if (settings.length + layouts.length === 0 && !fs.existsSync(file)) return true;
    return this.write(this.stored) || settings.length === 0;
  }

  private write(stored: LayoutFile): boolean {
    this.stored = stored;
    if (!this.file) return false;
    try {
      writePrivateFile(this.file, JSON.stringify({ version: LAYOUT_VERSION, ...stored }));
      return true;
    } catch (error) {
      console.error(error);
      return false;
    }
  }

  private fileFor(source: string): string {
    const hash = createHash('sha256').update(isServerUrl(source) ? source : realPath(source));
    return path.join(this.profile.folder, 'layouts', `${hash.digest('hex').slice(0, 24)}.json`);
  }
}
