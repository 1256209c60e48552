#!/usr/bin/env bash
# Redraws the manual's two pictures from the fixtures. Needs Chromium.
set -euo pipefail
cd "$(dirname "$0")/.."
blockdiff=${BLOCKDIFF:-blockdiff}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# Takes a folder of fixtures, the extension of its two files, and flags.
compare() { (cd "fixtures/$1" && "$blockdiff" "${@:3}" "old.$2" "new.$2") || [ $? = 1 ]; }

browser=(chromium --headless --disable-gpu --disable-background-networking --hide-scrollbars)
# Chromium refuses to start its sandbox as root.
if [ "$(id -u)" = 0 ]; then browser+=(--no-sandbox); fi
# Takes the name of a page in the scratch folder, and the window's size.
photograph() {
    "${browser[@]}" --user-data-dir="$scratch/profile" --window-size="$2" \
        --screenshot="docs/$1.png" "file://$scratch/$1.html" 2>/dev/null
}

compare manuscript md --format html > "$scratch/page.html"
photograph page 1100,1420

# Each escape sequence of the view starts one look, and the next ends it.
as_html() {
    sed 's/&/\&amp;/g; s/</\&lt;/g' | awk -F '\033\\[' '
        function level(step) { return step ? 55 + 40 * step : 0 }
        function rgb(red, green, blue) { return "rgb(" red "," green "," blue ")" }
        function indexed(n) {
            if (n >= 232) return rgb(10 * n - 2312, 10 * n - 2312, 10 * n - 2312)
            return rgb(level(int((n - 16) / 36)), level(int((n - 16) / 6) % 6), level((n - 16) % 6))
        }
        function span(parameters,    code, count, at, classes, colors) {
            count = split(parameters, code, ";")
            for (at = 1; at <= count; at++) {
                if (code[at] == 38) { colors = colors "color:" indexed(code[at + 2]) ";"; at += 2 }
                else if (code[at] == 48) { colors = colors "background:" rgb(code[at + 2], code[at + 3], code[at + 4]); at += 4 }
                else classes = classes " s" code[at]
            }
            return parameters == "0" ? "</span>" : "<span class=\"" classes "\" style=\"" colors "\">"
        }
        {
            printf "%s", $1
            for (field = 2; field <= NF; field++) {
                end = index($field, "m")
                printf "%s%s", span(substr($field, 1, end - 1)), substr($field, end + 1)
            }
            print ""
        }'
}

export COLORTERM=truecolor TERM=xterm-256color
look=(--color always --background dark --width 112)
{
    echo '<meta charset="utf-8"><style>body { margin: 16px; background: #15181c; color: #e1e5ea }
        pre { font: 14px/19px monospace } .s1 { font-weight: bold } .s2 { opacity: .6 } .s4 { text-decoration: underline }
        .s9 { text-decoration: line-through } .s31 { color: #f47067 } .s32 { color: #57c46a } .s36 { color: #39c5cf }
        </style><pre>'
    compare manuscript md "${look[@]}" | as_html
    echo
    compare cases/function-reindented py "${look[@]}" | as_html
} > "$scratch/view.html"
photograph view 980,1050
