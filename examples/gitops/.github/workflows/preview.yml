name: Preview

on: pull_request

permissions:
  contents: read

jobs:
  preview:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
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
      - name: Show what a merge would change
        shell: bash
        run: pulumi preview --stack "$STACK" --refresh --diff
