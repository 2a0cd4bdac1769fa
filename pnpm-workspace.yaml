packages:
  - packages/*
  - scratchpad

# Any script installs first, so a fresh clone needs one command.
verifyDepsBeforeRun: install

allowBuilds:
  # Scripts run on this Node, because vitest needs a newer one than the library does.
  node: true
  esbuild: false
