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
  - '!node_modules/koffi/{doc,vendor,lib}'
asarUnpack:
  - '**/*.node'
  # DuckDB's binding looks for its library beside itself.
  - '**/@duckdb/node-bindings-*/**'
# The SQLite driver, DuckDB and koffi are built on Node-API, so their own binaries work in any Electron.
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
  # Flipping a fuse voids the signature, and Apple silicon runs no unsigned program.
  resetAdHocDarwinSignature: true
# Rowhouse is offered under "Open with", and is made the default for nothing.
linux:
  target: dir
  executableName: rowhouse-app
  category: Office
mac:
  target: dmg
  category: public.app-category.productivity
  fileAssociations:
    - ext: [xml, xsd, json, jsonl, csv, tsv, xlsx, ods, parquet, sqlite, db]
      role: Editor
      rank: Alternate
win:
  target: nsis
nsis:
  include: build/open-with.nsh
