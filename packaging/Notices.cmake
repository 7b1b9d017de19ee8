# Script mode: writes to OUTPUT the licence notices of others' work that is compiled into the
# program, as their Debian packages state them. FONT is the font file that was compiled in.

file(WRITE ${OUTPUT} "chaosgame has not chosen a licence for its own code.\n\n"
  "The program contains the works below; libchaosgame contains none of them. Each\n"
  "notice is that of the Debian package that the work was taken from.\n")

function(add_notice work package)
  string(REPEAT "=" 79 rule)
  set(path /usr/share/doc/${package}/copyright)
  if(EXISTS ${path})
    file(READ ${path} notice)
  else()
    set(notice "This build had no notice for it. Add one before you pass the program on.\n")
    message(WARNING "There is no licence notice for ${work}: ${path} is missing")
  endif()
  file(APPEND ${OUTPUT} "\n${rule}\n${work} (${package})\n${rule}\n\n${notice}")
endfunction()

get_filename_component(font ${FONT} NAME_WE)
if(font MATCHES "^Inter")
  add_notice("The Inter font" fonts-inter)
elseif(font MATCHES "^DejaVu")
  add_notice("The DejaVu font" fonts-dejavu-core)
else()
  add_notice("The font ${font}" unknown)
endif()
add_notice("Dear ImGui" libimgui-dev)
add_notice("stb" libstb-dev)
add_notice("cglm" libcglm-dev)
add_notice("The OpenGL loader made by glad" python3-glad)
