#!/bin/bash
# The build on a system that packages less. The archives to fetch are made here from what is
# installed, and every URL is that of a local file.
# shellcheck source=tests/install/common.sh
source "$(dirname "$0")/common.sh"

# Debian ships no source of Dear ImGui, so each file of this one defines only its own name.
mkdir --parents imgui/backends glad cglm/include
for file in imgui imgui_draw imgui_tables imgui_widgets backends/imgui_impl_opengl3; do
    echo "int from_${file##*/};" >"imgui/$file.cpp"
done
echo "The notice in the archive" >imgui/LICENSE.txt
cp --recursive --dereference /usr/lib/python3/dist-packages/glad glad/
cp --recursive /usr/include/cglm cglm/include/
printf '#!/bin/sh\necho "usage: glad [--generator {c,d}] [--spec {gl,egl}]"\n' >glad-1
chmod +x glad-1

bare=(-DCHAOSGAME_TESTS=OFF -DCMAKE_DISABLE_FIND_PACKAGE_{PkgConfig,EXPAT,Freetype,PNG,ZLIB,glfw3,imgui}"=ON"
    -D{imgui,cglm}_INCLUDE_DIR=OFF -DGLAD_PROGRAM="$PWD/glad-1" -DGLAD_PYTHON=/usr/bin/python3)
for name in imgui glad cglm; do
    tar --create --gzip --file $name.tar.gz $name
    bare+=("-DCHAOSGAME_${name^^}_URL=file://$PWD/$name.tar.gz"
        "-DCHAOSGAME_${name^^}_SHA256=$(sha256sum <$name.tar.gz | cut -c 1-64)")
done

# configure OPTION...: the folder keeps what earlier calls have set.
configure() {
    cmake -G Ninja -S "$root" -B out "${bare[@]}" "$@" 2>&1 | tr --squeeze-repeats ' \n' ' '
}

# expect_refusal MESSAGE OPTION...
expect_refusal() {
    local log
    ! log=$(configure "${@:2}") || fail "it was not refused: $*"
    expect_in "$log" "$1"
}

expect_refusal "-DCHAOSGAME_CGLM_SOURCE=FOLDER, or give -DCHAOSGAME_FETCH=ON"
[[ ! -e out/_deps ]] || fail "it fetched without being asked to"
expect_refusal "does not match expected value" -DCHAOSGAME_FETCH=ON \
    -DCHAOSGAME_CGLM_SHA256="$(sha256sum <glad-1 | cut -c 1-64)"

log=$(configure) || fail "$log"
for name in imgui glad cglm; do
    expect_in "$log" "Found $name: the source in $PWD/out/_deps/"
done
for name in zlib png expat mpfr glfw freetype2 fribidi fontconfig egl; do
    expect_in "$log" "Found $name: cg_files_$name"
done
cmake --build out --target glad dear_imgui cg_notices
expect_in "$(nm out/third_party/glad/libglad.a)" glad_glDispatchCompute
expect_in "$(nm out/third_party/imgui/libdear_imgui.a)" from_imgui_impl_opengl3
expect_in "$(cat out/packaging/copyright)" "The notice in the archive"
expect_in "$(cat out/compile_commands.json)" "$PWD/out/_deps/cglm-src/include"

log=$(configure -DCHAOSGAME_FETCH=OFF -DCHAOSGAME_IMGUI_SOURCE="$PWD/imgui" \
    -DCHAOSGAME_GLAD_SOURCE="$PWD/glad" -DCHAOSGAME_CGLM_SOURCE="$PWD/cglm") || fail "$log"
for name in imgui glad cglm; do
    expect_in "$log" "Found $name: the source in $PWD/$name "
done

expect_refusal "$PWD/cglm is not the source of imgui" -DCHAOSGAME_IMGUI_SOURCE="$PWD/cglm"
expect_refusal "There is no font for the window ($PWD/none.ttf)" -DCHAOSGAME_FONT="$PWD/none.ttf"
expect_refusal "Cannot find the library mpfr" -Dmpfr_INCLUDE_DIR=OFF
