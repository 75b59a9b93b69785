import { type FileForm, NO_FORM, type StoredForm } from '../../shared/formats/file-form';
import type { DataSet } from '../../shared/model/data-set';
import { FORMATS } from './format-list';

/** @param set In the state that it had when the form was stored, with the same row ids. */
export function restoredForm(stored: StoredForm, set: DataSet): FileForm {
  for (const format of FORMATS) {
    const form = format.restoreForm?.(stored, set);
    if (form) return form;
  }
  return NO_FORM;
}
