import { randomBytes } from 'node:crypto';
import fs from 'node:fs/promises';
import path from 'node:path';
import { app, protocol, session } from 'electron';

const SCHEME = 'rowhouse';
const PAGE_ORIGIN = `${SCHEME}://app`;
export const PAGE_URL = `${PAGE_ORIGIN}/index.html`;

const CONTENT_TYPES = new Map(
  Object.entries({ '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.woff2': 'font/woff2' }),
);

/** Must run before the app is ready. */
export function registerPageScheme(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, codeCache: true } },
  ]);
  app.on('web-contents-created', (_event, contents) => {
    contents.on('will-navigate', (event) => event.preventDefault());
    contents.on('will-attach-webview', (event) => event.preventDefault());
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  });
}

/** Serves the built page, and lets nothing else be loaded from anywhere. */
export function servePage(folder: string): void {
  const { defaultSession } = session;
  defaultSession.setPermissionRequestHandler((_contents, _permission, decide) => decide(false));
  defaultSession.setPermissionCheckHandler(() => false);
  // The spelling checker would download its dictionaries.
  defaultSession.setSpellCheckerEnabled(false);
  defaultSession.setSpellCheckerLanguages([]);
  defaultSession.webRequest.onBeforeRequest(({ url }, decide) =>
    decide({ cancel: !/^(rowhouse|data|devtools):/.test(url) }),
  );

  protocol.handle(SCHEME, async ({ url }) => {
    const name = path.basename(new URL(url).pathname);
    const type = CONTENT_TYPES.get(path.extname(name));
    const content = type ? await fs.readFile(path.join(folder, name)).catch(() => undefined) : undefined;
    if (!type || !content) return new Response(null, { status: 404 });
    if (type !== 'text/html') return new Response(new Uint8Array(content), { headers: { 'Content-Type': type } });
    // The grid adds style elements as it runs, which a nonce allows without allowing any others.
    const nonce = randomBytes(16).toString('base64');
    const policy = `default-src 'none'; script-src 'self'; style-src 'self' 'nonce-${nonce}'; font-src 'self'; img-src data:; base-uri 'none'; form-action 'none'`;
    return new Response(content.toString().replace('STYLE_NONCE', nonce), {
      headers: { 'Content-Type': type, 'Content-Security-Policy': policy },
    });
  });
}
