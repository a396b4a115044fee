# Lays out the package in build/python: its modules, the public headers, from which it reads the functions'
# signatures, and one library that holds libstirflow and libstirflow_io.
if(NOT STIR_IO)
  message(FATAL_ERROR "STIR_PYTHON needs STIR_IO")
endif()
set(package ${PROJECT_BINARY_DIR}/python/stirflow)

add_library(stirflow_python MODULE progress.c ${core_objects})
target_link_libraries(stirflow_python PRIVATE stir_io)
set_target_properties(stirflow_python PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package})
if(APPLE)
  target_link_options(stirflow_python PRIVATE LINKER:-undefined,dynamic_lookup)
endif()

# Links, so that an edit shows at once.
file(GLOB stale_links ${package}/*.py ${package}/*.h)
file(REMOVE ${package}/py.typed ${stale_links})
file(GLOB files CONFIGURE_DEPENDS stirflow/*.py stirflow/py.typed ${PROJECT_SOURCE_DIR}/include/stirflow/*.h)
file(MAKE_DIRECTORY ${package})
foreach(file ${files})
  get_filename_component(name ${file} NAME)
  file(CREATE_LINK ${file} ${package}/${name} SYMBOLIC COPY_ON_ERROR)
endforeach()
