# The stand-alone app works in a Debian root that has no Python or compiler, as an archive and as a package.
rm -f dist/*.deb dist/*-linux-*.tar.gz
python3 packaging/make_app.py dist/*.whl

root=$PWD/build/clean-root
if [ ! -e "$root/ready" ]; then
    rm -rf "$root"
    needs=$(dpkg-deb --field dist/*.deb Depends | sed 's/([^)]*)//g; s/,//g')
    debootstrap --variant=minbase "$(. /etc/os-release && echo "$VERSION_CODENAME")" "$root" > /dev/null
    chroot "$root" apt-get install -qq --yes --no-install-recommends $needs > /dev/null
    touch "$root/ready"
fi
inside() {
    unshare --mount --mount-proc="$root/proc" chroot "$root" env -i --chdir=/desk HOME=/desk LANG=C.UTF-8 \
        PATH=/usr/sbin:/usr/bin DISPLAY="${DISPLAY:-}" "$@"
}

rm -rf "$root/desk"
mkdir -p "$root/desk/Wards é files"
if inside sh -c 'command -v python3 || command -v python || command -v cc || command -v c++'; then
    echo "The root is not clean." && exit 1
fi
tar -xzf dist/*-linux-*.tar.gz -C "$root/desk/Wards é files"
build/release-tools/bin/python - "$root/desk" <<'PYTHON'
import sys

import xlsxwriter
from pyarrow import csv, parquet

counts = csv.read_csv("python/bedcore/examples/synthetic-history.csv", csv.ReadOptions(skip_rows=1))
parquet.write_table(counts, f"{sys.argv[1]}/counts.parquet")
with xlsxwriter.Workbook(f"{sys.argv[1]}/counts.xlsx", {"default_date_format": "dd/mm/yyyy"}) as book:
    sheet = book.add_worksheet()
    for place, name in enumerate(counts.column_names):
        sheet.write_column(0, place, [name, *counts[name].to_pylist()])
PYTHON

app="/desk/Wards é files/bedcore"
inside "$app/bedcore" --version
inside "$app/bedcore" plan general-hospital | sed -n 1,6p
for file in counts.xlsx counts.parquet; do
    inside "$app/bedcore" today general-hospital $file --as-of 2026-02-01 --resolution draft --json \
        | grep -m 1 '"action"' | tee "$root/desk/$file.action"
done
cmp "$root"/desk/counts.{xlsx,parquet}.action
inside "$app/bedcore" sweep district-hospital --vary costs.idle_bed=100,200,300 --resolution draft --jobs 2
inside "$app/bedcore" season new winter.bedcore general-hospital
inside "$app/bedcore" season add winter.bedcore counts.xlsx --as-of 2026-02-01
inside "$app/bedcore-gui" winter.bedcore --report brief.pdf
grep -q '^%PDF' "$root/desk/brief.pdf"

exec 3< <(exec Xvfb -displayfd 1 -screen 0 1366x768x24 -nolisten tcp)
screen=$!
trap 'kill $screen' EXIT
read -r display <&3
export DISPLAY=:$display
days() { inside "$app/bedcore" season log winter.bedcore --json | grep -c '"census": [0-9]'; }
before=$(days)
inside "$app/bedcore-gui" winter.bedcore &
program=$!
window=$(timeout 90 xdotool search --sync --onlyvisible --name winter)
# A morning's counts, typed in the window, are saved in the season.
xdotool windowfocus --sync "$window" sleep 5 key 3 Tab 1 4 Return sleep 5 key ctrl+q
timeout 60 tail --pid=$program -f /dev/null
wait $program
[ "$(days)" = $((before + 1)) ]

cp dist/*.deb "$root/desk/bedcore.deb"
inside dpkg --install bedcore.deb
inside bedcore plan district-hospital --resolution draft | sed -n 1,3p
update-mime-database -n "$root/usr/share/mime"
grep 'x-bedcore-season:\*\.bedcore' "$root/usr/share/mime/globs2"
inside dpkg --purge bedcore
