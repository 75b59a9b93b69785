import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { svgOf } from './echarts';

test('an SVG is well-formed whatever its labels hold', () => {
  const label = 'a\u0001\u000b\uffff\ud800<&"😀';
  const drawing = () => ({
    legend: {},
    xAxis: { type: 'category', data: [label] },
    yAxis: {},
    series: [{ type: 'bar', name: label, data: [1] }],
  });
  const texts = [];
  const parser = new SaxesParser();
  parser.on('text', (text) => texts.push(text));
  parser.write(svgOf(drawing, { width: 900, height: 480, isDark: false })).close();
  expect(texts).toContain('a\ufffd\ufffd\ufffd\ufffd<&"😀');
});
