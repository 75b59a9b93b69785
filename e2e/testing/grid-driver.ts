import { expect } from 'playwright/test';

/** One grid on the page, addressed as a user would: by row number and column heading. */
export class GridDriver {
  constructor(readonly pane) {}

  header(name) {
    return this.pane.locator('.ag-header-cell').filter({ has: this.pane.page().getByText(name, { exact: true }) });
  }

  /** Undefined while the header is being redrawn, so ask with `expect.poll`. */
  async widthOf(column) {
    return (await this.header(column).boundingBox())?.width;
  }

  /** Rows count from 0. The column is looked up anew at each use, since the grid may be redrawn at any time. */
  cell(row, column) {
    const header = `ancestor::*[@data-pane][1]//*[@role="columnheader"][.//*[normalize-space() = "${column}"]]`;
    return this.pane.locator(`xpath=.//*[@row-index="${row}"]//*[@col-id][@col-id = ${header}/@col-id]`);
  }

  rowNumber(row) {
    return this.pane.locator(`[row-index="${row}"] [col-id="number"]`);
  }

  async click(row, column, options = {}) {
    const isFilled = { has: this.pane.page().locator('.cell') };
    await this.cell(row, column).filter(isFilled).click(options);
  }

  async type(row, column, text) {
    await this.click(row, column);
    await this.pane.page().keyboard.type(text);
    await this.pane.page().keyboard.press('Enter');
  }

  async expectCell(row, column, text) {
    await expect(this.cell(row, column)).toHaveText(text);
  }

  /** The first rows of a column. */
  async expectColumn(column, texts) {
    for (const [row, text] of texts.entries()) await this.expectCell(row, column, text);
  }

  /** The blank row for new entries stands after the last one. */
  async expectRowCount(count) {
    await expect(this.rowNumber(count)).toHaveText('new');
  }

  async expectActive(row, column) {
    await expect(this.pane.locator('.cell-field')).toHaveAttribute(
      'aria-label',
      new RegExp(` row ${row + 1}, ${column}:`),
    );
  }

  /** From left to right. */
  headings() {
    const byPlace = (names) =>
      names
        .sort((a, b) => a.getBoundingClientRect().left - b.getBoundingClientRect().left)
        .map((name) => name.textContent);
    return this.pane.locator('.column-name').evaluateAll(byPlace);
  }
}
