packages:
  - packages/*
  - apps/*

onlyBuiltDependencies:
  - esbuild

# koffi ships its binaries in the package; its install script would only look for them.
ignoredBuiltDependencies:
  - koffi
