# Lays out the package in build/python: its modules, the public headers, from which it reads the functions'
# signatures, and one library that holds libstirflow and libstirflow_io.
if(NOT STIR_IO)
  message(FATAL_ERROR "STIR_PYTHON needs STIR_IO")
endif()
set(package ${PROJECT_BINARY_DIR}/python/stirflow)

add_library(stirflow_python MODULE ${core_objects})
target_link_libraries(stirflow_python PRIVATE stir_io)
set_target_properties(stirflow_python PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package})

file(GLOB files CONFIGURE_DEPENDS stirflow/*.py stirflow/py.typed ${PROJECT_SOURCE_DIR}/include/stirflow/*.h)
file(MAKE_DIRECTORY ${package})
foreach(file ${files})
  configure_file(${file} ${package}/ COPYONLY)
endforeach()
