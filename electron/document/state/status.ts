import type { DocumentStatus } from '../../../shared/protocol/messages/document-state';
import { isServerUrl } from '../../../shared/protocol/messages/server-url';
import { databaseTitle } from '../../files/databases';
import type { ControlStatus } from '../../ipc/document-control';
import { ownPath } from '../files/document-file';
import type { OpenDocument } from '../open-document';
import { tableCounts } from './describe';

/** What the window is told after each change. */
export function windowStatus(document: OpenDocument): DocumentStatus {
  const { set, history, file, unsaved, notices } = document;
  const { database, form } = file;
  const isUntouched = history.undoLabel === null && history.redoLabel === null;
  const hasReadingOptions = file.base?.sources.some(({ kind }) => kind !== 'typed') ?? false;
  return {
    revision: document.revision,
    contentRevision: document.contentRevision,
    isDirty: unsaved.isDirty,
    undoLabel: history.undoLabel,
    redoLabel: history.redoLabel,
    enforcesConstraints: set.enforceConstraints,
    counts: set.tables.items.map((table) => tableCounts(table, unsaved.has(table))),
    savesChanges: !file.binding || form.keepsChanges,
    offersTypes: isUntouched && form.isUntyped && set.tables.count > 0,
    offersReimport: isUntouched && hasReadingOptions && !file.hasBeenSaved,
    database: database && databaseTitle(database),
    server: database && isServerUrl(database) ? database : undefined,
    hasFile: ownPath(file.facts) !== undefined,
    ...notices.current(set),
    recoveryFault: document.recovery?.log.fault,
    recoveryShortfall: notices.shortfall,
  };
}

/** What main is told after each change. */
export function mainStatus({ file, history, unsaved, notices, recovery }: OpenDocument): ControlStatus {
  return {
    title: file.title,
    binding: file.binding,
    database: file.database,
    beside: file.binding?.path ?? file.base?.sources[0]?.path,
    isDirty: unsaved.isDirty,
    isRecorded: !recovery?.log.fault && !notices.shortfall,
    undoLabel: history.undoLabel,
    redoLabel: history.redoLabel,
  };
}
