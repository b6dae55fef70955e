# What cannot be run on Linux is at least well formed: the workflow, cibuildwheel's settings, the installer.
check-jsonschema --builtin-schema vendor.github-workflows .github/workflows/*.yml
for platform in linux:x86_64 windows:AMD64 macos:arm64; do
    cibuildwheel --platform "${platform%:*}" --archs "${platform#*:}" --print-build-identifiers | xargs
done
desktop-file-validate packaging/linux/bedcore.desktop

# Round a stand-in for the Windows app, which only Windows can freeze.
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
mkdir "$scratch/app"
cp packaging/README.txt "$scratch/app"
makensis -V2 -WX -DVERSION=0 -DFOLDER="$scratch/app" -DICON="$PWD/build/app/bedcore.ico" \
    -DOUTPUT="$scratch/bedcore-setup.exe" packaging/windows/installer.nsi
test -s "$scratch/bedcore-setup.exe"
