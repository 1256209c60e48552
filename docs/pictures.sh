#!/usr/bin/env bash
# Redraws the README's two pictures from fixtures/manuscript. Needs Chromium.
set -euo pipefail
cd "$(dirname "$0")/.."
blockdiff=${BLOCKDIFF:-blockdiff}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

compare() { (cd fixtures/manuscript && "$blockdiff" "$@" old.md new.md) || [ $? = 1 ]; }
photograph() {
    chromium --headless --no-sandbox --disable-gpu --disable-background-networking --hide-scrollbars \
        --user-data-dir="$scratch/profile" --window-size="$2" --screenshot="docs/$1.png" "file://$scratch/$1.html" 2>/dev/null
}

compare --format html > "$scratch/page.html"
photograph page 1100,1420

# Each terminal style becomes a class: 31;9 is "s31 s9".
{
    echo '<meta charset="utf-8"><style>body { margin: 16px; background: #15181c; color: #e1e5ea }
        pre { font: 14px/20px monospace } .s1 { font-weight: bold } .s2 { opacity: .6 } .s4 { text-decoration: underline }
        .s9 { text-decoration: line-through } .s31 { color: #f47067 } .s32 { color: #57c46a } .s33 { color: #0087ff }
        .s36 { color: #39c5cf }</style><pre>'
    compare --color always | sed -E 's/&/\&amp;/g; s/</\&lt;/g; s/\x1b\[0m/<\/span>/g; s/\x1b\[([0-9;]*)m/<span class="s\1">/g' \
        | sed -E ':more; s/(class="[^";]*);/\1 s/; t more'
} > "$scratch/view.html"
photograph view 980,620
