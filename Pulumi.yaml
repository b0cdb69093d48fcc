name: quickstart
description: The quickstart of pulumi-pandorafms
runtime: nodejs
# This must name the file. Given a folder, Pulumi runs the package's own main and deploys nothing.
main: examples/quickstart/index.ts
