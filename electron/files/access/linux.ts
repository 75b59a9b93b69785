import type { AccessCopier, Koffi, SystemCall } from './system-calls';

/** The most that the kernel allows for a value, and for the list of names. */
const MOST_BYTES = 65_536;
const POSIX_LIST = 'system.posix_acl_access';
const ACCESS_LISTS = [POSIX_LIST, 'system.nfs4_acl'];
/** These attributes vouch for the old content. */
const NOT_COPIED = /^security\.(capability|ima|evm)$/;

/** Lists are extended attributes. The others, such as tags and labels, are kept where they can be. */
export function linuxCopier(koffi: Koffi): AccessCopier {
  const libc = koffi.load(null);
  const list = libc.func('intptr_t listxattr(const char *path, void *names, size_t size)') as SystemCall;
  const get = libc.func(
    'intptr_t getxattr(const char *path, const char *name, void *value, size_t size)',
  ) as SystemCall;
  const set = libc.func(
    'int setxattr(const char *path, const char *name, const void *value, size_t size, int flags)',
  ) as SystemCall;
  const remove = libc.func('int removexattr(const char *path, const char *name)') as SystemCall;
  const buffer = Buffer.alloc(MOST_BYTES);

  return (from, to) => {
    // The new file may have inherited a list from its folder.
    remove(to, POSIX_LIST);
    const names = buffer.toString('utf8', 0, Math.max(0, list(from, buffer, MOST_BYTES))).split('\0');
    return names
      .filter((name) => name !== '' && !NOT_COPIED.test(name))
      .every((name) => {
        const size = get(from, name, buffer, MOST_BYTES);
        return (size >= 0 && set(to, name, buffer, size, 0) === 0) || !ACCESS_LISTS.includes(name);
      });
  };
}
