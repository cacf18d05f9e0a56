appId: org.gridfleet.app
productName: GridFleet
icon: renderer/icon.png
artifactName: ${productName}-${version}-${os}-${arch}.${ext}
directories:
  output: release
publish: null

files:
  - dist/**
  - examples/*.json
  # The command line is not part of the desktop application.
  - "!dist/{gridfleet,start,solve,scenarios,replay,sweep,hosting,import,export}.cjs*"
  # Of sqlite3, only the compiled module and its loader run. The rest of its tree builds it.
  - "!node_modules/**"
  - node_modules/sqlite3/{package.json,LICENSE,lib/*.js,build/Release/node_sqlite3.node}
  - node_modules/{bindings,file-uri-to-path}/{package.json,LICENSE*,*.js}
  - node_modules/highs/{package.json,LICENSE*,build/**}
asarUnpack:
  - "**/*.node"
# sqlite3 uses Node-API, so the build that npm made also loads in Electron.
npmRebuild: false
electronLanguages: [en-US, en]

electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  onlyLoadAppFromAsar: true
  resetAdHocDarwinSignature: true

linux:
  target: [AppImage, tar.gz]
  executableName: gridfleet-desktop
  category: Science
  synopsis: Grid and electric-vehicle fleet scheduling
# The default puts --no-sandbox in the desktop entry.
appImage:
  executableArgs: []

win:
  target: [nsis]
nsis:
  oneClick: false
  allowToChangeInstallationDirectory: true

mac:
  target: [dmg]
  category: public.app-category.productivity
