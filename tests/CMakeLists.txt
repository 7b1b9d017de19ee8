pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(cg_test_support STATIC ${support_sources})
target_include_directories(cg_test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(cg_test_support PUBLIC cg_bench PkgConfig::CMOCKA)
target_compile_definitions(cg_test_support PUBLIC CG_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
  CG_PROGRAM="${PROJECT_BINARY_DIR}/chaosgame")

# Every FOLDER/test_NAME.c is a cmocka program, and the CTest test FOLDER.NAME.
function(cg_test_folder folder)
  file(GLOB programs CONFIGURE_DEPENDS ${folder}/test_*.c)
  file(GLOB helpers CONFIGURE_DEPENDS ${folder}/*.c)
  list(FILTER helpers EXCLUDE REGEX "/test_[^/]*$")
  set(libraries cg_test_support ${ARGN})
  if(helpers)
    add_library(cg_test_${folder} STATIC ${helpers})
    target_link_libraries(cg_test_${folder} PUBLIC ${libraries})
    set(libraries cg_test_${folder})
  endif()
  foreach(source IN LISTS programs)
    get_filename_component(name ${source} NAME_WE)
    string(REPLACE "test_" "${folder}." name ${name})
    add_executable(${name} ${source})
    target_link_libraries(${name} PRIVATE ${libraries})
    add_test(NAME ${name} COMMAND ${name})
    set_tests_properties(${name} PROPERTIES TIMEOUT 600)
  endforeach()
endfunction()

cg_test_folder(core cg_film cg_editor cg_analysis)
cg_test_folder(gl cg_gl)
cg_test_folder(viewer cg_viewer)
cg_test_folder(cli)

add_subdirectory(fuzz)

# Turkish has a decimal comma, and a capital I that is not the capital of i.
set(locales ${CMAKE_CURRENT_BINARY_DIR}/locales)
add_custom_command(OUTPUT ${locales}/tr_TR/LC_NUMERIC
  COMMAND ${CMAKE_COMMAND} -E make_directory ${locales}
  COMMAND localedef -i tr_TR -f ISO-8859-9 ${locales}/tr_TR VERBATIM)
add_custom_target(cg_test_locale DEPENDS ${locales}/tr_TR/LC_NUMERIC)
cg_test_folder(api libchaosgame)
add_dependencies(api.host cg_test_locale)
target_compile_definitions(api.host PRIVATE CG_LOCALES="${locales}")

# Every install/test_NAME.sh is the CTest test install.NAME. A program that links the sanitized
# library must be sanitized too.
file(GLOB install_tests CONFIGURE_DEPENDS install/test_*.sh)
foreach(script IN LISTS install_tests)
  get_filename_component(name ${script} NAME_WE)
  string(REPLACE "test_" "install." name ${name})
  add_test(NAME ${name} COMMAND bash ${script} ${PROJECT_BINARY_DIR})
  set_tests_properties(${name} PROPERTIES TIMEOUT 600 RESOURCE_LOCK install_manifest
    ENVIRONMENT "HOST_FLAGS=$<$<BOOL:${CHAOSGAME_SANITIZE}>:-fsanitize=address,undefined>")
endforeach()
