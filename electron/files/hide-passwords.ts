import { withoutPasswords } from '../../shared/protocol/messages/server-url';

// Other users of a computer can list a process's arguments. Setting its title writes over those, where the system
// allows it. A program imports this first, so that a password is there for as short a time as can be.

const shown = process.argv.map(withoutPasswords);
if (shown.some((argument, at) => argument !== process.argv[at]))
  process.title = ['rowhouse', ...shown.slice(2)].join(' ');
