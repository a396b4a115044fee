pkg_check_modules(CMOCKA REQUIRED IMPORTED_TARGET cmocka)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)
add_library(stir_test_support STATIC ${support_sources})
target_include_directories(stir_test_support PUBLIC .)
target_compile_definitions(stir_test_support PUBLIC STIR_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(stir_test_support PUBLIC stirflow_static PkgConfig::CMOCKA)
target_link_options(stir_test_support INTERFACE
                    LINKER:--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=aligned_alloc)

# Each tests/LAYER/test_NAME.c is one program.
file(GLOB test_sources CONFIGURE_DEPENDS */test_*.c)
foreach(source ${test_sources})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE stir_test_support)
  add_test(NAME ${name} COMMAND ${name})
endforeach()
