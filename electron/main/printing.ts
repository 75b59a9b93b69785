import type { WebContents } from 'electron';
import type { PageSetup } from '../../shared/protocol/messages/printing';
import { DataError } from '../../shared/values/errors';

// The page's print styles show only what is to be printed, and set the margins.

/** Chromium fills the named parts in, as text. */
const FOOTER = `<div style="display: flex; width: 100%; margin: 0 14mm 4mm; font: 9px sans-serif; color: #555">
  <span class="title" style="flex: 1"></span><span>Page <span class="pageNumber"></span> of <span class="totalPages"></span></span>
</div>`;

export function makePdf(page: WebContents, { paper, isLandscape }: PageSetup): Promise<Buffer> {
  return page.printToPDF({
    pageSize: paper,
    landscape: isLandscape,
    printBackground: true,
    displayHeaderFooter: true,
    headerTemplate: '<span></span>',
    footerTemplate: FOOTER,
  });
}

/** Electron has no code for a cancelled print dialog, only the `failureReason` "Print job canceled". */
const CANCELLED = /cancel/i;

/** Prints through the system's dialog. With a footer, Chromium numbers the pages. */
export function print(page: WebContents, { paper, isLandscape }: PageSetup): Promise<void> {
  return new Promise((resolve, reject) =>
    page.print(
      { pageSize: paper, landscape: isLandscape, printBackground: true, footer: page.getTitle() },
      (isDone, reason) =>
        isDone || CANCELLED.test(reason)
          ? resolve()
          : reject(new DataError(`Nothing was printed: ${reason}. A PDF can still be saved.`)),
    ),
  );
}
