import fs from 'node:fs';
import { expect, test } from 'vitest';
import { ACTION_LIST, keysOf } from '../../../shared/protocol/actions';
import { menuTemplate } from './menu-template';

function editMenu(isMac, isInText) {
  return menuTemplate({ isMac, isInText, labels: {}, recent: {} }).find(({ label }) => label === '&Edit').submenu;
}

test('on macOS the Edit items have roles while text is being edited, and otherwise reach the grid', () => {
  const roles = (menu) => menu.flatMap(({ role }) => role ?? []);
  expect(roles(editMenu(true, true))).toEqual(['undo', 'redo', 'cut', 'copy', 'paste', 'selectAll']);
  expect(roles(editMenu(true, false))).toEqual([]);
  expect(roles(editMenu(false, true))).toEqual([]);
});

test('on macOS no action takes a key of the system', () => {
  const keys = ACTION_LIST.flatMap(([id]) => keysOf(id, true)).map((one) => one.replace('CmdOrCtrl', 'Cmd'));
  expect(keys.filter((one) => ['Cmd+H', 'Cmd+Alt+H', 'Cmd+M', 'Cmd+Q'].includes(one))).toEqual([]);
  expect(keysOf('replace', true)).toEqual(['Ctrl+H']);
  expect(keysOf('replace', false)).toEqual(['CmdOrCtrl+H']);
});

test('the macOS app is signed again after its fuses are flipped', () => {
  expect(fs.readFileSync('electron-builder.yml', 'utf8')).toMatch(/^ {2}resetAdHocDarwinSignature: true$/m);
});
