name: monitoring
description: Pandora FMS monitoring, deployed from git
runtime: nodejs
main: index.ts
