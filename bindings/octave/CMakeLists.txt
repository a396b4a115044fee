# Each function is one MEX file with the library linked in, beside the .m file that holds its help.
find_program(MKOCTFILE mkoctfile REQUIRED)
execute_process(COMMAND ${MKOCTFILE} -p OCTINCLUDEDIR
                OUTPUT_VARIABLE octave_headers OUTPUT_STRIP_TRAILING_WHITESPACE)

set(folder ${PROJECT_BINARY_DIR}/octave)
add_custom_target(stirflow_octave)
foreach(function fbie fcau zfmm2dpart)
  set(target stirflow_${function})
  add_library(${target} MODULE ${function}.c arguments.c)
  target_include_directories(${target} SYSTEM PRIVATE ${octave_headers} ${octave_headers}/..)
  target_link_libraries(${target} PRIVATE stirflow_static)
  set_target_properties(${target} PROPERTIES OUTPUT_NAME ${function} PREFIX "" SUFFIX .mex
                        LIBRARY_OUTPUT_DIRECTORY ${folder})
  if(APPLE)
    target_link_options(${target} PRIVATE LINKER:-undefined,dynamic_lookup)
  else()
    target_link_options(${target} PRIVATE LINKER:--exclude-libs,ALL)
  endif()
  configure_file(${function}.m ${folder}/${function}.m COPYONLY)
  add_dependencies(stirflow_octave ${target})
endforeach()
