import { type ReactNode, useEffect, useMemo, useState } from 'react';
import type { PageSetup } from '../../shared/protocol/messages/printing';
import { counted } from '../../shared/values/wording';
import { shell } from '../ipc/connection';
import { userLocale } from '../state/locale';
import { notify } from '../state/notices';
import type { Close } from '../state/overlays';
import { useAnswer } from '../state/use-answer';
import { useSubmit } from '../ui/commands';
import { Dialog } from '../ui/Dialog';
import { FailureNote } from '../ui/FailureNote';
import { Button, Checkbox, type Choice, SelectField } from '../ui/fields';
import { fitOf } from './page-fit';
import { pdfPictures } from './pdf-pictures';
import type { PrintSource } from './print-sources';
import { columnWidths, PrintedPages } from './PrintedPages';

/** Past this, it asks before it lays the pages out. */
const MANY_ROWS = 2000;
const TURNS: Choice<'auto' | 'upright' | 'sideways'>[] = [
  ['auto', 'As fits best'],
  ['upright', 'Portrait'],
  ['sideways', 'Landscape'],
];

export interface PrintDialogProps {
  title: string;
  sources: readonly PrintSource[];
  selectedCount: number;
  close: Close<void>;
}

export function PrintDialog({ title, sources, selectedCount, close }: PrintDialogProps): ReactNode {
  const [which, setWhich] = useState(0);
  const [isSelection, setSelection] = useState(false);
  const [hasPageEach, setPageEach] = useState(true);
  const [paper, setPaper] = useState<PageSetup['paper']>(/-(US|CA|MX|PH)$/.test(userLocale()) ? 'Letter' : 'A4');
  const [turn, setTurn] = useState<'auto' | 'upright' | 'sideways'>('auto');
  const [agreedRows, setAgreedRows] = useState(MANY_ROWS);
  const { failure, submit } = useSubmit();
  // The foot of each page, and the PDF itself, take their title from the window's page.
  useEffect(() => {
    const before = document.title;
    document.title = title;
    return () => {
      document.title = before;
    };
  }, [title]);

  const content = useAnswer([which, isSelection], () => sources[which].sections(isSelection));
  const sections = content.isCurrent ? content.value : undefined;
  const rowCount = sections?.reduce((sum, { table, facts }) => sum + table.lines.length + Number(!!facts), 0) ?? 0;
  const fit = useMemo(
    () =>
      sections?.length && rowCount <= agreedRows
        ? fitOf(
            columnWidths(sections),
            sections[0].table.keyCount,
            paper,
            turn === 'auto' ? undefined : turn === 'sideways',
          )
        : undefined,
    [sections, rowCount, agreedRows, paper, turn],
  );
  const setup = { paper, isLandscape: !!fit?.isLandscape };
  const preview = useAnswer([which, isSelection, hasPageEach, paper, fit], async () => {
    if (!fit) return undefined;
    await Promise.all(
      Array.from(document.querySelectorAll<HTMLImageElement>('.printed img'), (image) => image.decode()),
    );
    const base64 = await shell('makePdf', setup);
    return { base64, ...(await pdfPictures(base64)) };
  });
  const pdf = preview.isCurrent ? preview.value : undefined;
  const save = async (base64: string): Promise<void> => {
    const file = await shell('saveBytes', { base64, name: title, extension: 'pdf' });
    if (!file) return;
    notify(`Wrote ${file}.`);
    close();
  };
  const fault = failure ?? (content.isCurrent ? content.failure : undefined) ?? preview.failure;

  return (
    <Dialog
      title={`Print ${title}`}
      size="large"
      onClose={close}
      onSubmit={() => submit(() => shell('print', setup).then(() => close()))}
      submitLabel="Print…"
      canSubmit={!!pdf}
      extra={
        <Button disabled={!pdf} onClick={() => pdf && submit(() => save(pdf.base64))}>
          Save as PDF…
        </Button>
      }
    >
      <div className="field-row">
        {sources.length > 1 && (
          <SelectField
            label="Layout"
            value={String(which)}
            choices={sources.map(({ label }, at) => [String(at), label] as const)}
            onChange={(at) => setWhich(Number(at))}
          />
        )}
        <SelectField label="Paper" value={paper} choices={['A4', 'Letter']} onChange={setPaper} />
        <SelectField label="Orientation" value={turn} choices={TURNS} onChange={setTurn} />
      </div>
      <div className="check-row">
        {selectedCount > 0 && (
          <Checkbox
            label={`Only the ${selectedCount === 1 ? 'selected row' : counted(selectedCount, 'selected row')}`}
            value={isSelection}
            onChange={setSelection}
          />
        )}
        {sources[which].hasPageEach && (
          <Checkbox label="Each on a new page" value={hasPageEach} onChange={setPageEach} />
        )}
        <span className="spacer" />
        <span className="quiet" role="status">
          {pdf && counted(pdf.pageCount, 'page')}
          {pdf && pdf.pictures.length < pdf.pageCount && `, of which the first ${pdf.pictures.length} are shown`}
        </span>
      </div>
      <FailureNote failure={fault} />
      <div className="print-preview" tabIndex={0} role="group" aria-label="Preview">
        {pdf?.pictures.map((picture, at) => (
          <img key={at} src={picture} alt={`Page ${at + 1}`} />
        ))}
        {rowCount > agreedRows ? (
          <p role="alert">
            That is {counted(rowCount, 'row')}, which makes many pages and takes a while.{' '}
            <Button onClick={() => setAgreedRows(rowCount)}>Go on</Button>
          </p>
        ) : (
          !pdf && !fault && <p>{sections?.length === 0 ? 'There are no rows to print.' : 'Laying out the pages…'}</p>
        )}
      </div>
      {sections && fit && <PrintedPages sections={sections} fit={fit} hasPageEach={hasPageEach} />}
    </Dialog>
  );
}
