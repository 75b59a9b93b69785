appId: app.rowhouse.desktop
productName: Rowhouse
directories:
  output: release
  buildResources: build
files:
  - dist/*.cjs
  - dist/*.xml
  - dist/renderer/**
  - '!dist/launch.cjs'
  - '!node_modules/@photostructure/sqlite/{src,scripts}'
asarUnpack: '**/*.node'
# The SQLite driver is built on Node-API, so its own binaries work in any Electron.
npmRebuild: false
icon: build/icon.png
electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableCookieEncryption: true
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  grantFileProtocolExtraPrivileges: false
# Rowhouse is offered under "Open with", and is made the default for nothing.
linux:
  target: dir
  executableName: rowhouse-app
  category: Office
mac:
  target: dmg
  category: public.app-category.productivity
  fileAssociations:
    - ext: [xml, xsd, json, jsonl, csv, tsv, xlsx, sqlite, db]
      role: Editor
      rank: Alternate
win:
  target: nsis
nsis:
  include: build/open-with.nsh
