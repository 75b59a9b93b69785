import fs from 'node:fs';

export function serverFixture(name) {
  return fs.readFileSync(new URL(`../../../e2e/fixtures/servers/${name}`, import.meta.url), 'utf8');
}

/** `types.sql`, for a server whose owner is ann already. Its policy hides a row from the role clerk. */
export function typesSql() {
  return serverFixture('types.sql')
    .replace('create role ann login;', '')
    .replaceAll("'ann'", "'clerk'")
    .replace('to ann', 'to clerk');
}

export const CLERK = "CREATE ROLE clerk LOGIN PASSWORD 'c'";
