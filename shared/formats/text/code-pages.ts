/** The code pages that a file may be guessed to have, each with the detector's name for it. */
export const CODE_PAGES: ReadonlyMap<string, string> = new Map([
  ['windows-1252', 'cp1252'],
  ['windows-1250', 'cp1250'],
  ['windows-1251', 'cp1251'],
  ['shift_jis', 'cp932'],
  ['gbk', 'gb18030'],
  ['windows-1253', 'cp1253'],
  ['windows-1254', 'cp1254'],
  ['windows-1257', 'cp1257'],
  ['windows-1255', 'cp1255'],
  ['windows-1256', 'cp1256'],
  ['euc-kr', 'cp949'],
  ['big5', 'big5hkscs'],
]);
