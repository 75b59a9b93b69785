import { expect, test } from 'vitest';
import { completeJsonHead } from './complete-head';

test('wherever a file is cut, what is kept is whole', () => {
  const rows = [{ a: 'x]}"{', b: [1, {}] }, { a: '\\' }, { a: 3 }];
  const text = JSON.stringify({ rows });
  for (let length = text.indexOf('},{') + 1; length <= text.length; length++) {
    const kept = JSON.parse(completeJsonHead(text.slice(0, length))).rows;
    expect(kept).toEqual(rows.slice(0, Math.max(1, kept.length)));
  }
});
