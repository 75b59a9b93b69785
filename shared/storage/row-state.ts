/** Row states as stored. Each is a bit, so a set of states is a mask. */
export const DETACHED = 0;
export const UNCHANGED = 1;
export const ADDED = 2;
export const MODIFIED = 4;
export const DELETED = 8;

export const HAS_CURRENT = UNCHANGED | ADDED | MODIFIED;
export const HAS_ORIGINAL = UNCHANGED | MODIFIED | DELETED;
export const CHANGED = ADDED | MODIFIED | DELETED;
export const IN_TABLE = HAS_CURRENT | DELETED;

export type StoredVersion = 'Current' | 'Original';
