# Lays out the package in build/python: its modules, the headers from which it reads the functions' signatures,
# the command, and one library that holds all of src.
if(NOT STIR_COMMAND)
  message(FATAL_ERROR "STIR_PYTHON needs STIR_COMMAND")
endif()
set(package ${PROJECT_BINARY_DIR}/python/stirflow)

file(GLOB bridge_sources CONFIGURE_DEPENDS bridge/*.c)
add_library(stirflow_python MODULE ${bridge_sources} ${core_objects})
target_link_libraries(stirflow_python PRIVATE stir_io stirflow_plot)
add_dependencies(stirflow_python stirflow)
set_target_properties(stirflow_python PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package})
if(APPLE)
  target_link_options(stirflow_python PRIVATE LINKER:-undefined,dynamic_lookup)
endif()

# Links, so that an edit shows at once.
file(GLOB stale_links ${package}/*.py ${package}/*.h)
file(REMOVE ${package}/py.typed ${stale_links})
file(GLOB files CONFIGURE_DEPENDS stirflow/*.py stirflow/py.typed bridge/bridge.h
     ${PROJECT_SOURCE_DIR}/include/stirflow/*.h)
file(MAKE_DIRECTORY ${package})
foreach(file ${files})
  get_filename_component(name ${file} NAME)
  file(CREATE_LINK ${file} ${package}/${name} SYMBOLIC COPY_ON_ERROR)
endforeach()
file(CREATE_LINK ${PROJECT_BINARY_DIR}/stirflow ${package}/stirflow SYMBOLIC)
