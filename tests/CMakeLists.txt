if(NOT STIR_COMMAND)
  message(FATAL_ERROR "STIR_TESTS needs STIR_COMMAND")
endif()
find_package(Threads REQUIRED)
pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)
set(command ${PROJECT_BINARY_DIR}/stirflow)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(stir_test_support OBJECT ${support_sources})
target_include_directories(stir_test_support PUBLIC .)
target_compile_definitions(stir_test_support PUBLIC STIR_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                                                    STIR_COMMAND="${command}")
target_link_libraries(stir_test_support PUBLIC stirflow_static PkgConfig::CMOCKA Threads::Threads)
target_link_options(stir_test_support INTERFACE
                    LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=aligned_alloc)

# Each tests/LAYER/test_NAME.c is one program. Those of the lowest layers need only the numerical library.
file(GLOB test_sources CONFIGURE_DEPENDS */test_*.c)
foreach(source ${test_sources})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE stir_test_support)
  if(NOT source MATCHES "/(base|geometry|fmm)/[^/]*$")
    target_link_libraries(${name} PRIVATE stirflow_plot)
  endif()
  if(source MATCHES "/plot/[^/]*$")
    target_link_libraries(${name} PRIVATE ${CAIRO_LINK_LIBRARIES} GIF::GIF)
  endif()
  if(source MATCHES "/cli/[^/]*$")
    add_dependencies(${name} stirflow)
  endif()
  add_test(NAME ${name} COMMAND ${name})
  list(APPEND tests ${name})
endforeach()

target_link_options(test_parallel PRIVATE LINKER:--wrap=pthread_create)
target_compile_definitions(test_guest PRIVATE STIR_LIBRARY="$<TARGET_FILE:stirflow_shared>")
target_link_libraries(test_guest PRIVATE ${CMAKE_DL_LIBS})
add_dependencies(test_guest stirflow_shared)

# A name means one thing: this compiles only if all headers can be included together.
file(GLOB_RECURSE headers CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/*.h ${PROJECT_SOURCE_DIR}/cli/*.h)
list(TRANSFORM headers REPLACE ".+" "#include \"\\0\"\n")
list(JOIN headers "" headers)
file(CONFIGURE OUTPUT all_headers.c CONTENT "@headers@" @ONLY)
add_library(all_headers OBJECT ${CMAKE_CURRENT_BINARY_DIR}/all_headers.c)
target_compile_definitions(all_headers PRIVATE STIR_WIDTH=2)
target_link_libraries(all_headers PRIVATE stirflow_plot)

# Each tests/LAYER/test_NAME.sh runs from the root of the sources, with the command's path in STIRFLOW.
file(GLOB test_scripts CONFIGURE_DEPENDS */test_*.sh)
foreach(script ${test_scripts})
  get_filename_component(name ${script} NAME_WE)
  add_test(NAME ${name} COMMAND bash ${script} WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
  list(APPEND tests ${name})
endforeach()

set(environment STIRFLOW=${command}
    LSAN_OPTIONS=suppressions=${CMAKE_CURRENT_SOURCE_DIR}/support/leaks.supp:print_suppressions=0)
set_tests_properties(${tests} PROPERTIES ENVIRONMENT "${environment}" TIMEOUT 600)
