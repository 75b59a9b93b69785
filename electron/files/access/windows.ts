import path from 'node:path';
import type { AccessCopier, Koffi, SystemCall } from './system-calls';

const FILE_OBJECT = 1;
const DACL = 4;
const PROTECTED_DACL = 0x8000_0000;
const UNPROTECTED_DACL = 0x2000_0000;
const SE_DACL_PROTECTED = 0x1000;
const INHERITED_ACE = 0x10;
/** Where a list's header has its size, and an entry's header its flags. */
const SIZE_OFFSET = 2;
const FLAGS_OFFSET = 1;

export function windowsCopier(koffi: Koffi): AccessCopier {
  const security = koffi.load('advapi32.dll');
  const get = security.func(
    'uint32_t __stdcall GetNamedSecurityInfoW(str16, int, uint32_t, void *, void *, _Out_ void **, void *, _Out_ void **)',
  ) as SystemCall;
  const set = security.func(
    'uint32_t __stdcall SetNamedSecurityInfoW(str16, int, uint32_t, void *, void *, void *, void *)',
  ) as SystemCall;
  const controlOf = security.func(
    'int __stdcall GetSecurityDescriptorControl(void *, _Out_ uint16_t *, _Out_ uint32_t *)',
  ) as SystemCall;
  const entryOf = security.func('int __stdcall GetAce(void *, uint32_t, _Out_ void **)') as SystemCall;
  const free = koffi.load('kernel32.dll').func('void * __stdcall LocalFree(void *)') as SystemCall<unknown>;

  const hasOwnEntry = (list: unknown): boolean => {
    for (let at = 0, entry = [null]; entryOf(list, at, entry); at++)
      if (!((koffi.decode(entry[0], FLAGS_OFFSET, 'uint8_t') as number) & INHERITED_ACE)) return true;
    return false;
  };

  /** Undefined on a drive that has no lists. */
  const withList = <T>(file: string, use: (list: unknown, isProtected: boolean) => T): T | undefined => {
    const list = [null];
    const descriptor = [null];
    const control = [0];
    if (get(path.toNamespacedPath(file), FILE_OBJECT, DACL, null, null, list, null, descriptor) !== 0) return undefined;
    try {
      controlOf(descriptor[0], control, [0]);
      return list[0] ? use(list[0], (control[0] & SE_DACL_PROTECTED) !== 0) : undefined;
    } finally {
      free(descriptor[0]);
    }
  };
  const bytesOf = (list: unknown): string =>
    String(koffi.decode(list, 'uint8_t', koffi.decode(list, SIZE_OFFSET, 'uint16_t') as number));

  // Many shares let nobody set a list. That is no loss where the new file has the same one, or inherits all of it.
  return (from, to) =>
    withList(from, (list, isProtected) => {
      if (!(isProtected || hasOwnEntry(list)) || withList(to, bytesOf) === bytesOf(list)) return true;
      const parts = DACL + (isProtected ? PROTECTED_DACL : UNPROTECTED_DACL);
      return set(path.toNamespacedPath(to), FILE_OBJECT, parts, null, null, list, null) === 0;
    }) ?? true;
}
