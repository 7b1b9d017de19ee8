#!/bin/bash
# tests/systems/windows.sh [LINUX_PROGRAM]: makes the Windows zip, runs the program in it under Wine,
# and compares it with the Linux program (built in build/ unless given). ONLY=NAME in the
# environment keeps to the checks whose names start so.
# shellcheck disable=SC2317 # the checks are called by name
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$(readlink -f "$0")")/../../scripts/common.sh"

prepare() {
    install_for_program
    install_missing wine wine64 xvfb xauth xdotool openbox unzip python3 fonts-wqy-microhei
    if [[ ! ${1-} ]]; then
        [[ -e $root/build/build.ninja ]] || configure "$root/build"
        build "$root/build" --target chaosgame
    fi
    linux=$(readlink -f "${1:-$root/build/chaosgame}")
    zip=$("$root/scripts/windows/package" -DCHAOSGAME_WERROR=ON)
}

start_desktop() {
    scratch=$(mktemp -d)
    # Before the trap, which would otherwise end the user's own Wine programs.
    export WINEPREFIX=$scratch/wine
    mkdir "$WINEPREFIX"
    trap stop_desktop EXIT
    Xvfb -displayfd 3 -nolisten tcp -screen 0 1280x800x24 3>"$scratch/display" 2>/dev/null &
    desktop=$!
    await "the display" test -s "$scratch/display"
    DISPLAY=:$(<"$scratch/display")
    export DISPLAY LC_ALL=C.UTF-8 WINEDEBUG=-all XDG_STATE_HOME=$scratch
    export WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe='
    # GLFW 3.3 asks XInput for gamepads, which the program does not use. Wine's XInput then starts a
    # thread that looks for them every two seconds, and Wine 8 crashes if the program ends just then.
    WINEDLLOVERRIDES+=';xinput1_1,xinput1_2,xinput1_3,xinput1_4,xinput9_1_0='
    openbox &>/dev/null &
    wineserver --persistent
    wine wineboot --init &>/dev/null

    unzip -q "$zip" -d "$scratch/Programme für Jörg"
    folder=$(echo "$scratch/Programme für Jörg"/*)
    exe=$folder/chaosgame.exe
}

stop_desktop() {
    wineserver --kill || true
    wineserver --wait
    kill "$desktop"
    rm -rf "$scratch"
}

# await WHAT COMMAND...
await() {
    local tries
    for ((tries = 0; tries < 300; tries++)); do
        "${@:2}" &>/dev/null && return
        sleep 0.2
    done
    fail "waited in vain for $1"
}

windows() {
    timeout 300 wine "$exe" "$@"
}

# expect_failure STATUS MESSAGE COMMAND...
expect_failure() {
    local status=0
    "${@:3}" 2>complaint || status=$?
    cat complaint
    ((status == $1))
    grep --quiet --fixed-strings "$2" complaint
}

json_field() {
    python3 -c 'import json, sys; print(json.load(sys.stdin)[sys.argv[1]])' "$1"
}

# Sets `window`. It must be awaited, as a search fails when any window closes meanwhile.
titled() {
    window=$(xdotool search --onlyvisible --name "$1")
}

check_program_file() {
    x86_64-w64-mingw32-objdump --private-headers "$exe" >headers
    grep 'Subsystem.*Windows GUI' headers
    grep NvOptimusEnablement headers
    grep AmdPowerXpressRequestHighPerformance headers
    sed -n 's/.*DLL Name: //p' headers | tr '[:upper:]' '[:lower:]' >imports
    grep kernel32 imports
    grep -vxE '(advapi32|gdi32|kernel32|msvcrt|shell32|user32|winmm)\.dll' imports &&
        fail "these are not among the DLLs that Windows has"
    # Windows' stack is aligned for 16 bytes only, so a wider aligned move may crash.
    x86_64-w64-mingw32-objdump --disassemble --no-show-raw-insn "$exe" | grep '%[yz]mm' >wide
    grep -E 'vmov(ap[sd]|dqa).*\(%r[sb]p' wide && fail "these moves need an aligned stack"
    wrestool --list "$exe" >resources
    grep type=group_icon resources
    grep type=version resources
    wrestool --extract --raw --type=24 "$exe" | grep longPathAware
    test -s "$folder/examples/trees.ifs" -a -s "$folder/notices/gmp.txt"
    grep chaosgame.com "$folder/README.txt"
}

# same_hits ARGUMENT...: on both engines, and as on Linux.
same_hits() {
    local engine common=("$@" --size 320x200 --points 2e6)
    "$linux" render "${common[@]}" --engine cpu --hits linux.npy
    for engine in cpu gpu; do
        [[ $(windows render "${common[@]}" --engine $engine --hits $engine.npy --json |
            json_field engine) == "$engine" ]]
        cmp linux.npy $engine.npy
    done
}

check_hits() {
    same_hits fern
    same_hits --polygon 7 --ratio optimal --forbid 0 --seed 5000000000
    same_hits sierpinski --center 0,1 --span 1e-900
    cp "$folder/examples/trees.ifs" .
    same_hits trees.ifs --entry elm
}

check_hits_of_every_preset() {
    local scene
    for scene in "$root"/scenes/*.chaosgame; do
        cp "$scene" scene.chaosgame
        set -- render scene.chaosgame --size 320x200 --points 1e6 --engine cpu --hits
        "$linux" "$@" linux.npy
        windows "$@" windows.npy
        cmp linux.npy windows.npy
    done
}

check_fitted_view() {
    cp "$folder/examples/trees.ifs" .
    diff <("$linux" info trees.ifs) <(windows info trees.ifs)
}

check_validate() {
    windows validate dragon | tee report
    grep 'The gpu engine gave' report
}

check_names_beyond_ascii() {
    mkdir 'Größe 分形'
    "$linux" render fern -o 'Größe 分形/папоротник 🌿.chaosgame'
    windows render 'Größe 分形\папоротник 🌿.chaosgame' --size 64x64 -o 'Größe 分形\φτέρη.png'
    windows render "Z:$PWD/Größe 分形/φτέρη.png" -o 'Größe 分形/again.chaosgame'
    "$linux" render 'Größe 分形/φτέρη.png' -o again.chaosgame
    cmp again.chaosgame 'Größe 分形/again.chaosgame'
    expect_failure 1 '无.ifs' windows render 无.ifs -o none.png
}

# A figure's title changes when a font that has it is installed, and not when a broken one is.
check_fonts_folder() {
    local fonts=$WINEPREFIX/drive_c/windows/Fonts
    "$linux" render sierpinski -o three.chaosgame
    sed -i 's/^name .*/name = 三/' three.chaosgame
    windows analyze three.chaosgame -o box.png
    echo broken >"$fonts/msyh.ttc"
    windows analyze three.chaosgame -o again.png
    cmp box.png again.png
    cp /usr/share/fonts/truetype/wqy/wqy-microhei.ttc "$fonts/微米黑.ttc"
    windows analyze three.chaosgame -o glyph.png
    cmp box.png glyph.png && fail "the font was not used"
    rm "$fonts"/{msyh,微米黑}.ttc
}

check_long_paths() {
    local deep
    deep=$(printf '%060d/' 1 2 3 4 5)
    mkdir -p "$deep"
    windows render koch -o "${deep}koch.chaosgame"
    windows info "${deep}koch.chaosgame"
    "$linux" info "${deep}koch.chaosgame"
}

check_data_files() {
    awk -f "$folder/examples/genome.awk" | gzip >'génome.fa.gz'
    "$linux" render 'génome.fa.gz' --kmer 5 --hits linux.npy
    windows render 'génome.fa.gz' --kmer 5 --hits windows.npy -o windows.png
    cmp linux.npy windows.npy
    "$linux" render windows.png --hits again.npy # it finds the data beside the picture
    cmp linux.npy again.npy
}

check_files_appear_whole() {
    mkdir out
    echo old >out/fern.png
    windows render fern --size 64x64 --engine cpu --time 200 -o out/fern.png &
    await "the temporary file" compgen -G 'out/.chaosgame-*'
    wine taskkill /f /im chaosgame.exe
    wait $! || true
    await "the temporary file to go" bash -c '! compgen -G "out/.chaosgame-*"'
    [[ $(<out/fern.png) == old ]]

    windows render fern --size 64x64 -o out/fern.png
    "$linux" info out/fern.png
    [[ $(ls -A out) == fern.png ]]
    expect_failure 1 'its folder does not exist' windows render fern -o 'none\fern.png'
    expect_failure 1 'cannot hold' windows render fern -o 'what?.png'
}

check_terminal() {
    cmp <("$linux" list) <(windows list)
    set -- render fern --size 64x64 --engine cpu --hits
    "$linux" "$@" linux.npy
    windows "$@" /dev/stdout >piped
    cmp --bytes "$(stat -c %s linux.npy)" linux.npy piped

    cp "$folder"/chaosgame.{com,exe} .
    printf '%s\r\n' '@chaosgame --version >version' '@chaosgame render --no-such-option' \
        '@exit %errorlevel%' >run.bat
    expect_failure 2 no-such-option wine cmd /c run.bat
    cmp <("$linux" --version) version
    expect_failure 2 'two words' wine chaosgame.com render fern --size 'two words'
}

check_video_encoder() {
    set -- animate spiral --size 64x48 --duration 0.2 --points 1e4 --engine cpu -o
    expect_failure 1 'is not installed' windows "$@" film.mp4
    x86_64-w64-mingw32-gcc-posix -municode -o "$folder/ffmpeg.exe" \
        "$root/tests/systems/windows/copying_encoder.c"
    windows "$@" 'фильм 1.mp4'
    windows "$@" frames
    (($(stat -c %s 'фильм 1.mp4') == 64 * 48 * 3 * $(find frames -name '*.png' | wc -l)))
}

check_window() {
    local window state=("$WINEPREFIX"/drive_c/users/*/AppData/Local)
    "$linux" render sierpinski -o 'три.chaosgame'
    windows 'три.chaosgame' --size 640x480 --points 1e6 &
    await "the picture" titled 'zoom 1x .* done'

    sed -i 's/ember/ink/' 'три.chaosgame'
    await "the changed file to be reloaded" titled '\| ink'

    xdotool windowactivate --sync "$window" mousemove --window "$window" 480 300 click --repeat 6 4
    await "the zoom" titled 'zoom ([2-9]|[1-9][0-9]).* done'
    await "the autosave" compgen -G "${state[0]}/chaosgame/autosave-*.chaosgame"
    xdotool key s
    await "the saved picture" compgen -G '*.png'
    xdotool key ctrl+s
    await "the saved scene" grep '^span' 'три.chaosgame'
    xdotool key q
    wait $!
    "$linux" render ./*.png -o picture.chaosgame
    diff <(grep '^center' picture.chaosgame) <(grep '^center' 'три.chaosgame')
}

# `start` runs it as a double click does, with no standard streams.
check_message_box() {
    local window
    timeout 300 wine start /wait /unix "$exe" missing.chaosgame &>said &
    await "the message box" titled '^chaosgame$'
    xdotool windowactivate --sync "$window" key Return
    wait $! && fail "it did not report failure"
    [[ ! -s said ]]
}

prepare "$@"
start_desktop
passed=0 failed=0
for check in $(compgen -A function "check_${ONLY-}"); do
    mkdir "$scratch/$check"
    # In the background, as `set -e` has no effect in a command whose status is tested.
    (cd "$scratch/$check" && set -x && "$check") &>"$scratch/$check.log" </dev/null &
    if wait $!; then
        say "ok: ${check#check_}"
        ((++passed))
    else
        tail -n 20 "$scratch/$check.log" >&2
        say "FAILED: ${check#check_}"
        ((++failed))
        wine taskkill /f /im chaosgame.exe &>/dev/null || true
    fi
done
echo "Windows: $passed passed, $failed failed"
((passed && !failed))
