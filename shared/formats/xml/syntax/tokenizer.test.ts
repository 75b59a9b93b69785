import fc from 'fast-check';
import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { XmlTokenizer } from './tokenizer';

const name = fc.constantFrom('a', 'b.c', 'p:d', 'é_1');
const text = fc.string({
  unit: fc.constantFrom('x', ' ', '&amp;', '&lt;', '&#233;', '&#x1F600;', '>', "'", '😀'),
  maxLength: 5,
});
const attributes = fc
  .uniqueArray(fc.tuple(name, text), { selector: ([key]) => key })
  .map((list) => list.map(([key, value]) => ` ${key} = "${value}"`).join(''));
const { element } = fc.letrec((tie) => ({
  content: fc.oneof(
    { maxDepth: 3 },
    text,
    fc.constantFrom('<![CDATA[<]]]>', '<!-- <a> -->', '<?go > ?>'),
    tie('element'),
  ),
  element: fc
    .tuple(name, attributes, fc.array(tie('content'), { maxLength: 3 }))
    .map(([tag, given, inner]) => `<${tag}${given}${inner.length > 0 ? `>${inner.join('')}</${tag} >` : '/>'}`),
}));

const opening = (uri, local, list) => `‹${uri} ${local} ${list.map((one) => `${one.uri} ${one.local}=${one.value}`)}›`;

test('sees what saxes sees, wherever the text is cut', async () => {
  const property = fc.asyncProperty(element, fc.integer({ min: 1, max: 90 }), async (inner, size) => {
    const xml = `<root xmlns="urn:one" xmlns:p="urn:two">${inner}</root>`;
    let expected = '';
    let seen = '';
    const parser = new SaxesParser({ xmlns: true });
    parser.on(
      'opentag',
      (tag) =>
        (expected += opening(
          tag.uri,
          tag.local,
          Object.values(tag.attributes).filter((one) => !one.name.startsWith('xmlns')),
        )),
    );
    for (const event of ['text', 'cdata']) parser.on(event, (run) => (expected += run));
    parser.on('closetag', () => (expected += '‹/›'));
    parser.write(xml).close();

    const tokenizer = new XmlTokenizer({
      open: (tag) => (seen += opening(tag.uri, tag.local, tag.attributes)),
      text: (run) => (seen += run),
      close: () => (seen += '‹/›'),
      leaf: (tag, source, start, end) => !!(seen += `${opening(tag.uri, tag.local, [])}${source.slice(start, end)}‹/›`),
    });
    await tokenizer.run(xml.match(new RegExp(`[^]{1,${size}}`, 'gu')));
    expect(seen).toBe(expected);
  });
  await fc.assert(property, { seed: 1, numRuns: 400 });
});
