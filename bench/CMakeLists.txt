if(NOT STIR_COMMAND)
  message(FATAL_ERROR "STIR_BENCH needs STIR_COMMAND")
endif()

file(GLOB bench_sources CONFIGURE_DEPENDS *.c)
list(FILTER bench_sources EXCLUDE REGEX "_kernel\\.c$")
add_executable(stirflow_bench ${bench_sources})
target_compile_definitions(stirflow_bench PRIVATE STIR_BUILD_DIR="${PROJECT_BINARY_DIR}"
                                                  STIR_COMMAND="${PROJECT_BINARY_DIR}/stirflow")
target_link_libraries(stirflow_bench PRIVATE stirflow_plot ${CMAKE_DL_LIBS})

# The loop that measures the peak is compiled just as the library's kernels are.
foreach(isa portable2 portable4 portable8 avx2 avx512)
  if(TARGET stir_${isa})
    add_library(peak_${isa} OBJECT peak_kernel.c)
    target_link_libraries(peak_${isa} PRIVATE stir_common)
    target_compile_definitions(peak_${isa} PRIVATE $<TARGET_PROPERTY:stir_${isa},COMPILE_DEFINITIONS>)
    target_compile_options(peak_${isa} PRIVATE $<TARGET_PROPERTY:stir_${isa},COMPILE_OPTIONS>)
    target_link_libraries(stirflow_bench PRIVATE peak_${isa})
  endif()
endforeach()
