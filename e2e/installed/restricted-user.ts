import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

const NOBODY = '65534:65534';
/** The kernel gives no user namespace to a process in a chroot. This one has the same files, and changes nothing outside. */
const WITHOUT_NAMESPACES = `mount --rbind / /mnt && exec chroot --userspec=${NOBODY} /mnt env "$@"`;

/**
 * Gives `home` to a user who is not root and may make no user namespaces. It returns a function that turns a command,
 * which may start with variables, into the program and arguments that run it as that user.
 */
export function restrictedUser(home: string): (...command: string[]) => [string, string[]] {
  const authority = path.join(home, '.Xauthority');
  if (process.env.XAUTHORITY) fs.copyFileSync(process.env.XAUTHORITY, authority);
  execFileSync('chown', ['-R', NOBODY, home]);
  const variables = [`HOME=${home}`, `XAUTHORITY=${authority}`];
  return (...command) => ['unshare', ['--mount', 'sh', '-c', WITHOUT_NAMESPACES, 'sh', ...variables, ...command]];
}

/** Whether the pages of the app with this profile run under a system call filter, and in a process namespace of their own. */
export function isSandboxed(profile: string): boolean {
  const pages = execFileSync('pgrep', ['-f', '--', `--type=renderer .*${profile}`], { encoding: 'utf8' });
  return pages
    .trim()
    .split('\n')
    .map((id) => fs.readFileSync(`/proc/${id}/status`, 'utf8'))
    .every((status) => /^Seccomp:\s+2$/m.test(status) && /^NSpid:\s+\d+\s+\d+/m.test(status));
}
