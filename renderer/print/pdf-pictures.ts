import { BYTES } from '../../shared/values/types/bytes';

export interface PdfPictures {
  readonly pageCount: number;
  /** Pictures of the first pages, as data URLs. */
  readonly pictures: readonly string[];
}

const MOST_PAGES = 6;
const SCALE = 1.5;

/** The preview is drawn from the PDF itself, so that it cannot differ from it. */
export async function pdfPictures(base64: string): Promise<PdfPictures> {
  const { getDocumentProxy } = await import('unpdf');
  const pdf = await getDocumentProxy(BYTES.parse(base64), { isEvalSupported: false, disableFontFace: true });
  try {
    const pictures: string[] = [];
    for (let number = 1; number <= Math.min(pdf.numPages, MOST_PAGES); number++) {
      const page = await pdf.getPage(number);
      const viewport = page.getViewport({ scale: SCALE });
      const canvas = Object.assign(document.createElement('canvas'), {
        width: viewport.width,
        height: viewport.height,
      });
      await page.render({ canvas, viewport }).promise;
      pictures.push(canvas.toDataURL());
    }
    return { pageCount: pdf.numPages, pictures };
  } finally {
    await pdf.destroy();
  }
}
