import '../files/hide-passwords';
import { createRequire } from 'node:module';

// The installed `rowhouse` command starts this same program, since its fuses forbid running it as Node.
if (process.env.ROWHOUSE_CLI) {
  createRequire(import.meta.url)('./cli.cjs');
} else {
  void import('./life-cycle');
}
