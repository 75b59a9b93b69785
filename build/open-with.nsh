; electron-builder's own associations would make Rowhouse the default, so it is only listed under "Open with".
!define OPEN_WITH "Software\Classes\Applications\${APP_EXECUTABLE_FILENAME}"

!macro offerFor EXTENSION
  WriteRegStr SHCTX "${OPEN_WITH}\SupportedTypes" "${EXTENSION}" ""
!macroend

!macro customInstall
  WriteRegStr SHCTX "${OPEN_WITH}\shell\open\command" "" '"$INSTDIR\${APP_EXECUTABLE_FILENAME}" "%1"'
  !insertmacro offerFor .xml
  !insertmacro offerFor .xsd
  !insertmacro offerFor .json
  !insertmacro offerFor .csv
  !insertmacro offerFor .xlsx
  !insertmacro offerFor .parquet
  !insertmacro offerFor .sqlite
  !insertmacro offerFor .db
!macroend

!macro customUnInstall
  DeleteRegKey SHCTX "${OPEN_WITH}"
!macroend
