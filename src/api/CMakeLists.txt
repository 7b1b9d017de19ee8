# libchaosgame. Raise SOVERSION only for a change that breaks programs built against the header.
file(GLOB sources CONFIGURE_DEPENDS *.c)
set(exports ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
add_library(libchaosgame SHARED ${sources})
target_include_directories(libchaosgame PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_link_libraries(libchaosgame PRIVATE cg_render)
# nodelete: the presets' names are made once and kept, so each unloading would lose them.
target_link_options(libchaosgame PRIVATE
  LINKER:--version-script=${exports},--no-undefined,--as-needed,-z,nodelete)
set_target_properties(libchaosgame PROPERTIES
  OUTPUT_NAME chaosgame EXPORT_NAME chaosgame VERSION ${PROJECT_VERSION} SOVERSION 0
  C_VISIBILITY_PRESET default LINK_DEPENDS ${exports}
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
