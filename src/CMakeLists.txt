# Each part may use only the parts that it lists. Nothing above cg_gl links OpenGL or GLFW.
cg_part(base)
cg_part(scene cg_base PkgConfig::MPFR)
cg_part(formats cg_scene PkgConfig::INIH PNG::PNG)
cg_embed(cg_formats cg_preset_files ${PROJECT_SOURCE_DIR}/scenes/*.chaosgame)
cg_part(plan cg_scene)
cg_part(engines cg_plan)
cg_part(tone cg_plan)
cg_part(render cg_engines cg_tone cg_formats)

cg_part(gl cg_engines cg_tone glad PkgConfig::EGL)
cg_embed(cg_gl cg_shader_files ${PROJECT_SOURCE_DIR}/shaders/*)
cg_part(viewer cg_gl cg_render glfw PkgConfig::CGLM)

file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.c)
add_executable(chaosgame ${cli_sources})
target_link_libraries(chaosgame PRIVATE cg_viewer)
set_target_properties(chaosgame PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
