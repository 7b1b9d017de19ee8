# shellcheck shell=bash disable=SC2034,SC2154
# Sourced: cross-builds the libraries of chaosgame.exe into $prefix, each once.

# Debian's packages from which something goes into the program as it is.
used_packages=(libz-mingw-w64-dev libcglm-dev libstb-dev python3-glad fonts-inter
    mingw-w64-common gcc-mingw-w64-base)

# A line for each: Debian's source package, one of the recipes below, and the recipe's arguments.
build_libraries() {
    library gmp with_configure
    library mpfr4 with_configure --with-gmp="$prefix" --disable-decimal-float --disable-float128
    library libpng1.6 with_cmake -DPNG_SHARED=OFF -DPNG_TESTS=OFF -DPNG_EXECUTABLES=OFF
    library expat with_cmake -S expat -DEXPAT_{DTD,SHARED_LIBS,BUILD_{DOCS,EXAMPLES,TESTS,TOOLS}}=OFF
    library glfw3 with_cmake -DGLFW_BUILD_{DOCS,EXAMPLES,TESTS}=OFF
    library freetype with_cmake -DFT_DISABLE_{BROTLI,BZIP2,HARFBUZZ,PNG}=ON -DFT_REQUIRE_ZLIB=ON
    library fribidi with_configure
    library tinyexr as_one_file
    library imgui true # the project's own build compiles it
    ln -sf /usr/include/{cglm,stb} "$prefix/include" # headers alone, the same for any system
}

# The recipes run in the source's folder.

with_configure() {
    # Debian strips some manuals from the sources, but configure still looks for their folder.
    mkdir -p doc
    echo 'all install:' >doc/Makefile.in
    # libtool starts a shell for every file, and dash starts far sooner than bash.
    CONFIG_SHELL=/bin/dash dash configure --host="$target" --prefix="$prefix" --disable-shared \
        --disable-{dependency-tracking,maintainer-mode} CC="$target-gcc-posix" CFLAGS=-O2 "$@"
    make --jobs "$(nproc)" install
}

with_cmake() {
    cmake -S . -B build -G Ninja "${cross_options[@]}" -DCMAKE_INSTALL_PREFIX="$prefix" \
        -DCMAKE_C_FLAGS_RELEASE='-O2 -DNDEBUG' -DBUILD_SHARED_LIBS=OFF "$@"
    cmake --build build --target install
}

# NAME.cc and NAME.h, in a folder of that name.
as_one_file() {
    local name=${PWD##*/}
    "$target-g++-posix" -O2 -c "$name.cc"
    "$target-ar" rcs "$prefix/lib/lib$name.a" "$name.o"
    cp "$name.h" "$prefix/include"
}

# library PACKAGE RECIPE [ARGUMENT...]: builds it again only if its line or its recipe has changed.
library() {
    local folder=$work/sources/$1 recipe status=0
    built_libraries+=("$1")
    recipe="$* $(declare -f "$2" || true)"
    [[ -e $folder/.built && $(<"$folder/.built") == "$recipe" ]] && return
    mkdir -p "$work/sources" "$prefix"/{include,lib}
    fetch_source "$1" "$folder"
    say "building $1 for Windows"
    # In the background, as `set -e` has no effect in a command whose status is tested.
    (cd "$folder" && "${@:2}") >"$folder.log" 2>&1 </dev/null &
    wait $! || status=$?
    if ((status)); then
        tail -n 30 "$folder.log" >&2
        fail "could not build $1; see $folder.log"
    fi
    printf '%s\n' "$recipe" >"$folder/.built"
}
