# The core's tests, with the exact cases' costs and decisions, for Windows under wine and for aarch64 under qemu.

# A copy, so that the cross-compilers do not see this machine's other headers.
doctest=$PWD/build/doctest
mkdir -p "$doctest"
cp -ru /usr/include/doctest "$doctest"
cat > "$doctest/doctestConfig.cmake" <<CMAKE
add_library(doctest::doctest INTERFACE IMPORTED)
target_include_directories(doctest::doctest INTERFACE "$doctest")
CMAKE

try() {
    local system=$1 processor=$2 compiler=$3 emulator=$4 folder=build/$1-$2
    cmake -S . -B "$folder" -G Ninja -DCMAKE_BUILD_TYPE=Release -DBEDCORE_PYTHON=OFF -DBEDCORE_TESTS=ON \
        -DCMAKE_SYSTEM_NAME="$system" -DCMAKE_SYSTEM_PROCESSOR="$processor" -DCMAKE_CXX_COMPILER="$compiler" \
        -DCMAKE_CROSSCOMPILING_EMULATOR="$emulator" -DCMAKE_REQUIRE_FIND_PACKAGE_OpenMP=ON \
        -Ddoctest_DIR="$doctest" > /dev/null
    cmake --build "$folder" --parallel "$(nproc)" -- --quiet
    ctest --test-dir "$folder" --output-on-failure --no-tests=error
}

mingw=x86_64-w64-mingw32-g++-posix
folder_of() { dirname "$(realpath "$($mingw -print-file-name="$1")")"; }
export WINEPREFIX=$PWD/build/wine WINEDEBUG=-all WINEDLLOVERRIDES="mscoree,mshtml="
export WINEPATH="$(folder_of libstdc++-6.dll);$(folder_of libwinpthread-1.dll)"
try Windows AMD64 $mingw wine
try Linux aarch64 aarch64-linux-gnu-g++ "qemu-aarch64;-L;/usr/aarch64-linux-gnu"
