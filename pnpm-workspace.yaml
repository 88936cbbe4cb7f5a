packages:
  - packages/*
  - examples
  - test
linkWorkspacePackages: true
onlyBuiltDependencies:
  - esbuild
