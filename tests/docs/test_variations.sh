#!/bin/bash
# The manual lists exactly the variations that the build has made its table from.
set -euo pipefail
here=$(dirname "$(readlink -f "$0")")
built=$(grep -oP '^\s*X\(\K\w+' "$1/generated/variation_list.h" | sort -u)
listed=$(sed -n '/^## Variations$/,/^## /p' "$here/../../docs/reference/flames.md" |
    grep '^| ' | grep -oP '\x60\K\w+(?=\x60)' | sort)
diff <(echo "$built") <(echo "$listed")
