name: Deploy

on:
  push:
    branches: [main]

permissions:
  contents: read

# A run that is cancelled half-way leaves operations pending, so runs queue instead.
concurrency:
  group: deploy
  cancel-in-progress: false

jobs:
  deploy:
    runs-on: ubuntu-latest
    strategy:
      # Staging goes first, and its failure stops production.
      max-parallel: 1
      fail-fast: true
      matrix:
        stack: [staging, production]
    environment: ${{ matrix.stack }}
    env:
      PANDORA_URL: ${{ vars.PANDORA_URL }}
      PANDORA_TOKEN: ${{ secrets.PANDORA_TOKEN }}
      PULUMI_ACCESS_TOKEN: ${{ secrets.PULUMI_ACCESS_TOKEN }}
      STACK: ${{ matrix.stack }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 24
          cache: npm
      - uses: pulumi/actions@v6
      - run: npm ci
      - name: Make the console hold what main says
        shell: bash
        run: pulumi up --stack "$STACK" --refresh --yes
