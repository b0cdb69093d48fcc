name: Drift

on:
  schedule:
    - cron: "17 4 * * *"
  workflow_dispatch:

permissions:
  contents: read
  issues: write

jobs:
  drift:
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
      - name: Compare the stack with its console
        id: drift
        shell: bash
        run: |
          code=0
          npx --no-install pulumi-pandorafms drift --stack "$STACK" --unmanaged --format markdown > drift.md || code=$?
          cat drift.md >> "$GITHUB_STEP_SUMMARY"
          echo "code=$code" >> "$GITHUB_OUTPUT"
          # 2 is drift, which the next step reports. Anything else but 0 means that nothing could be compared.
          [ "$code" = 0 ] || [ "$code" = 2 ]
      - name: Post the report on an issue
        if: steps.drift.outputs.code == '2'
        shell: bash
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          title="Monitoring drift in $STACK"
          head -c 60000 drift.md > body.md
          number=$(gh issue list --state open --search "in:title \"$title\"" --json number --jq '.[0].number // empty')
          if [ -n "$number" ]; then
            gh issue comment "$number" --body-file body.md
          else
            gh issue create --title "$title" --body-file body.md
          fi
