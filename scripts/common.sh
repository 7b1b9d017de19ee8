# shellcheck shell=bash
# Sourced by the scripts: the packages that the project needs, and how it is built.

root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")

# NAME_packages are for apt. The program's and the tests' are also named for dnf and pacman.
program_packages=(
    gcc g++ libc6-dev cmake ninja-build pkgconf python3-glad python3-jinja2
    libcglm-dev libegl-dev libexpat1-dev libglfw3-dev libmpfr-dev libpng-dev zlib1g-dev
    libimgui-dev libstb-dev libtinyexr-dev fonts-inter
    libfontconfig-dev libfreetype-dev libfribidi-dev
    libgl1 libgl1-mesa-dri libegl-mesa0 libglx-mesa0
)
dnf_program_packages=(
    gcc gcc-c++ cmake ninja-build pkgconf-pkg-config glad2
    cglm-devel expat-devel libglvnd-devel glfw-devel mpfr-devel libpng-devel zlib-devel
    stb_rect_pack-devel stb_truetype-devel tinyexr-devel rsms-inter-fonts
    fontconfig-devel freetype-devel fribidi-devel
    mesa-dri-drivers mesa-libEGL mesa-libGL
)
# No TinyEXR is known among Arch's own packages. A build without it refuses .exr.
pacman_program_packages=(
    gcc cmake ninja pkgconf glad expat libglvnd glfw mpfr libpng zlib stb ttf-dejavu mesa
    fontconfig freetype2 fribidi
)

packaging_packages=(dpkg-dev file patchelf)
test_packages=(
    libcmocka-dev python3 ffmpeg parallel xvfb xauth openbox xdotool fonts-dejavu-core
    fonts-wqy-microhei fonts-noto-color-emoji desktop-file-utils locales man-db flam3-utils
    "${packaging_packages[@]}"
)
# Two packages that exclude each other offer ffmpeg on Fedora, so it is asked for by its path.
dnf_test_packages=(
    libcmocka-devel python3 /usr/bin/ffmpeg parallel xorg-x11-server-Xvfb xorg-x11-xauth openbox
    xdotool dejavu-sans-fonts desktop-file-utils glibc-locale-source man-db file diffutils
    wqy-microhei-fonts
)
pacman_test_packages=(
    cmocka python ffmpeg parallel xorg-server-xvfb xorg-xauth openbox xdotool
    desktop-file-utils man-db file diffutils wqy-microhei
)
lint_packages=(clang-format clang-tidy glslang-tools shellcheck flake8 mypy mingw-w64-x86-64-dev)
bench_packages=(flam3-utils python3 xvfb xauth openbox xdotool)

say() {
    printf '%s: %s\n' "${0##*/}" "$*" >&2
}

fail() {
    say "$@"
    exit 1
}

# Prints apt, dnf, pacman or nothing. A system may have several; its own has installed bash.
package_manager() {
    if dpkg-query --show bash &>/dev/null; then
        echo apt
    elif rpm --query bash &>/dev/null && command -v dnf >/dev/null; then
        echo dnf
    elif [[ -z ${MSYSTEM:-} ]] && pacman --query bash &>/dev/null; then # MSYS2 has other names
        echo pacman
    fi
}

# is_installed MANAGER PACKAGE
is_installed() {
    case $1 in
    apt) [[ $(dpkg-query --show --showformat ' ${db:Status-Status}' "$2") == *' installed'* ]] ;;
    dnf) rpm --query --whatprovides "$2" ;;
    pacman) pacman --deptest "$2" ;;
    esac &>/dev/null
}

# install_with MANAGER PACKAGE...: those that are missing.
install_with() {
    local manager=$1 package missing=() install as_root=()
    for package in "${@:2}"; do
        is_installed "$manager" "$package" || missing+=("$package")
    done
    ((${#missing[@]})) || return 0

    case $manager in
    apt) install=(apt-get --quiet install --yes --no-install-recommends) ;;
    dnf) install=(dnf install --assumeyes) ;;
    pacman) install=(pacman --sync --needed --noconfirm) ;;
    esac
    if ((EUID != 0)); then
        command -v sudo >/dev/null || fail "there is no sudo; as root, run: ${install[*]} ${missing[*]}"
        as_root=(sudo)
    fi
    say "installing missing packages${as_root[*]:+ with sudo}: ${missing[*]}"
    if [[ $manager == apt ]]; then
        as_root+=(env DEBIAN_FRONTEND=noninteractive)
        # One broken source fails the update, though the others may have all that is needed.
        "${as_root[@]}" apt-get --quiet update </dev/null >&2 ||
            say "apt-get update failed; trying with the lists at hand"
    fi
    "${as_root[@]}" "${install[@]}" "${missing[@]}" </dev/null >&2 ||
        fail "could not install: ${missing[*]}"
}

# install_missing PACKAGE...: by their names in Debian.
install_missing() {
    if [[ $(package_manager) == apt ]]; then
        install_with apt "$@"
    else
        say "there is no apt here, so nothing is installed; you need the equivalents of: $*"
    fi
}

install_for_program() {
    case $(package_manager) in
    dnf) install_with dnf "${dnf_program_packages[@]}" ;;
    pacman) install_with pacman "${pacman_program_packages[@]}" ;;
    *) install_missing "${program_packages[@]}" ;;
    esac
}

install_for_tests() {
    case $(package_manager) in
    dnf) install_with dnf "${dnf_program_packages[@]}" "${dnf_test_packages[@]}" ;;
    pacman) install_with pacman "${pacman_program_packages[@]}" "${pacman_test_packages[@]}" ;;
    *) install_missing "${program_packages[@]}" "${test_packages[@]}" ;;
    esac
}

install_for_lint() {
    install_missing "${program_packages[@]}" "${test_packages[@]}" "${lint_packages[@]}"
}

install_for_package() {
    install_missing "${program_packages[@]}" "${packaging_packages[@]}"
}

install_for_bench() {
    install_missing "${program_packages[@]}" "${bench_packages[@]}"
}

is_debian() {
    [[ $(package_manager) == apt ]] && grep --quiet --line-regexp ID=debian /etc/os-release
}

# configure FOLDER [CMAKE_OPTION...]: silent unless it fails. A folder keeps its generator.
# CMAKE_ARGS may hold more options. Only Debian is known to package every library.
configure() {
    local log options
    read -ra options <<<"${CMAKE_ARGS:-}"
    if [[ ! -e $1/CMakeCache.txt ]] && ! is_debian; then
        say "if this system lacks Dear ImGui, glad 2 or cglm, they are downloaded into $1"
        options=(-DCHAOSGAME_FETCH=ON "${options[@]}")
    fi
    log=$(CMAKE_GENERATOR=Ninja cmake -S "$root" -B "$@" "${options[@]}" 2>&1 </dev/null) || {
        printf '%s\n' "$log" >&2
        fail "could not configure $1"
    }
}

# build FOLDER [CMAKE_OPTION...]: prints to stderr, and nothing when all is up to date.
build() {
    cmake --build "$@" --parallel "$(nproc)" 2>&1 </dev/null |
        sed --unbuffered --regexp-extended '/no work to do|Re-checking globbed|Built target/d' >&2 ||
        fail "the build failed"
}

# run_tests FOLDER [CTEST_ARGS]
run_tests() {
    CTEST_PARALLEL_LEVEL=${CTEST_PARALLEL_LEVEL:-$(nproc)} \
        ctest --output-on-failure --no-tests=error --test-dir "$@"
}
