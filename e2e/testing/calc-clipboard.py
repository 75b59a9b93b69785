"""Drives a running LibreOffice Calc. `copy` fills a sheet and copies it; `paste` pastes and prints the cells as JSON."""
import json
import sys
import threading
import time

import uno

pipe, action = sys.argv[1:3]
local = uno.getComponentContext()
resolver = local.ServiceManager.createInstanceWithContext('com.sun.star.bridge.UnoUrlResolver', local)
for attempt in range(120):
    try:
        context = resolver.resolve(f'uno:pipe,name={pipe};urp;StarOffice.ComponentContext')
        break
    except uno.getClass('com.sun.star.connection.NoConnectException'):
        time.sleep(0.5)


def service(name):
    return context.ServiceManager.createInstanceWithContext(f'com.sun.star.frame.{name}', context)


book = service('Desktop').loadComponentFromURL('private:factory/scalc', '_blank', 0, ())
sheet, view = book.Sheets.getByIndex(0), book.CurrentController
rows = json.loads(sys.argv[3])
for line, cells in enumerate(rows if action == 'copy' else []):
    for column, (value, code) in enumerate(cells):
        cell = sheet.getCellByPosition(column, line)
        if isinstance(value, str):
            cell.String = value
            continue
        cell.Value = float(value)
        locale = uno.createUnoStruct('com.sun.star.lang.Locale', 'en', 'US', '')
        known = book.NumberFormats.queryKey(code, locale, False)
        cell.NumberFormat = known if known >= 0 else book.NumberFormats.addNew(code, locale)
if action == 'copy':
    view.select(sheet.getCellRangeByPosition(0, 0, len(rows[0]) - 1, len(rows) - 1))
    service('DispatchHelper').executeDispatch(view.Frame, '.uno:Copy', '', 0, ())
else:
    paste = threading.Thread(target=service('DispatchHelper').executeDispatch, args=(view.Frame, '.uno:Paste', '', 0, ()))
    paste.start()
    # Pasting HTML asks for its language, and the default is right.
    toolkit = context.ServiceManager.createInstanceWithContext('com.sun.star.awt.Toolkit', context)
    while paste.is_alive():
        time.sleep(0.5)
        for window in [toolkit.getTopWindow(at) for at in range(toolkit.TopWindowCount)]:
            if hasattr(window, 'endDialog'):
                window.endDialog(1)
    print(json.dumps(sheet.getCellRangeByPosition(0, 0, rows[0] - 1, rows[1] - 1).DataArray))
