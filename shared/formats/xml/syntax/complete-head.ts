import { XmlTokenizer } from './tokenizer';

/** Cuts the beginning of an XML file after its last end tag, and closes the elements that are open there. */
export function completeXmlHead(head: string): string {
  const open: string[] = [];
  let end = 0;
  let depth = 0;
  const tokenizer: XmlTokenizer = new XmlTokenizer({
    open: ({ name }) => open.push(name),
    text: () => undefined,
    close() {
      open.pop();
      end = tokenizer.tagEnd;
      depth = open.length;
    },
  });
  tokenizer.write(head);
  return open.slice(0, depth).reduceRight((text, name) => `${text}</${name}>`, head.slice(0, end));
}
