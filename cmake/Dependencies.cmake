# The libraries that the project uses. Each becomes the target cg::NAME; Find.cmake says how.

include(${CMAKE_CURRENT_LIST_DIR}/Find.cmake)
find_package(Threads REQUIRED)

cg_library(zlib PACKAGE ZLIB TARGETS ZLIB::ZLIB PC zlib HEADER zlib.h LINK z)
cg_library(png PACKAGE PNG TARGETS PNG::PNG PC libpng HEADER png.h LINK png z)
cg_library(expat PACKAGE EXPAT TARGETS EXPAT::EXPAT PC expat HEADER expat.h LINK expat)
cg_library(mpfr PC mpfr HEADER mpfr.h LINK mpfr gmp)
cg_library(glfw PACKAGE glfw3 3.3 TARGETS glfw PC glfw3>=3.3 HEADER GLFW/glfw3.h LINK glfw|glfw3)
cg_library(tinyexr OPTIONAL HEADER tinyexr.h LINK tinyexr) # without it, .exr is refused
cg_library(stb HEADER stb_truetype.h)
cg_library(freetype2 PACKAGE Freetype TARGETS Freetype::Freetype PC freetype2 HEADER ft2build.h
  LINK freetype)
# Without it, Hebrew and Arabic run from left to right.
cg_library(fribidi OPTIONAL PC fribidi HEADER fribidi.h LINK fribidi)
if(NOT WIN32 AND NOT APPLE)
  # Only its header: it is loaded at run time. Without it, the usual folders are searched for fonts.
  cg_library(fontconfig OPTIONAL HEADER fontconfig/fontconfig.h)
  cg_library(egl PC egl HEADER EGL/egl.h LINK EGL)
endif()
if(CHAOSGAME_TESTS)
  cg_library(cmocka PACKAGE cmocka TARGETS cmocka::cmocka PC cmocka HEADER cmocka.h LINK cmocka)
endif()

# Not every system packages these. Their folders in third_party/ turn to the source if they must.
cg_source(imgui https://github.com/ocornut/imgui/archive/refs/tags/v1.91.8.tar.gz
  db3a2e02bfd6c269adf0968950573053d002f40bdfb9ef2e4a90bce804b0f286)
cg_source(glad https://github.com/Dav1dde/glad/archive/refs/tags/v2.0.8.tar.gz
  44f06f9195427c7017f5028d0894f57eb216b0a8f7c4eda7ce883732aeb2d0fc)
cg_source(cglm https://github.com/recp/cglm/archive/refs/tags/v0.9.6.tar.gz
  be5e7d384561eb0fca59724a92b7fb44bf03e588a7eae5123a7d796002928184)

# The font is compiled in, so a cross build may take it from the building machine.
find_file(CHAOSGAME_FONT NAMES Inter-Medium.otf Inter-Medium.ttf DejaVuSans.ttf
  PATHS /usr /usr/local ${CMAKE_PREFIX_PATH} ${CMAKE_SYSTEM_PREFIX_PATH}
  PATH_SUFFIXES share/fonts/opentype/inter share/fonts/truetype/inter share/fonts/inter
    share/fonts/rsms-inter-fonts share/fonts/truetype/dejavu share/fonts/dejavu-sans-fonts
    share/fonts/TTF
  CMAKE_FIND_ROOT_PATH_BOTH DOC "The window's font: an OpenType or TrueType file")
if(NOT EXISTS "${CHAOSGAME_FONT}")
  message(FATAL_ERROR "There is no font for the window (${CHAOSGAME_FONT}). "
    "Install Inter or DejaVu Sans, or give -DCHAOSGAME_FONT=FILE.")
endif()
