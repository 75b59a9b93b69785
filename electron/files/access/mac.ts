import type { AccessCopier, Koffi, SystemCall } from './system-calls';

const COPYFILE_ACL = 1;
const COPYFILE_XATTR = 4;
const ACL_TYPE_EXTENDED = 0x100;

export function macCopier(koffi: Koffi): AccessCopier {
  const system = koffi.load('/usr/lib/libSystem.B.dylib');
  const copy = system.func('int copyfile(const char *from, const char *to, void *state, uint32_t flags)') as SystemCall;
  const listOf = system.func('void *acl_get_file(const char *path, int type)') as SystemCall<unknown>;
  const free = system.func('int acl_free(void *list)') as SystemCall;

  return (from, to) => {
    // Tags and comments are kept where they can be.
    copy(from, to, null, COPYFILE_XATTR);
    const list = listOf(from, ACL_TYPE_EXTENDED);
    if (!list) return true;
    free(list);
    return copy(from, to, null, COPYFILE_ACL) === 0;
  };
}
